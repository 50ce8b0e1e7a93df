\ The words for SPI, I2C and the keyboard, on tests/boards/wired.toml with no card in its socket.

create sent 200 allot  create back 200 allot
: count-up  200 0 do  i 7 * sent i + c!  loop ;  count-up
: thrown ( "ccc<tilde>" -- n )  [char] ~ parse ['] evaluate catch  dup if nip nip then ;

t{ spi-start  5 spi-exchange  sent 3 spi-write  0 back ! back 1 spi-read back @ -> 255 255 }t
t{ thrown sd-start ~  thrown back 0. sd-read ~  thrown sent 0. sd-write ~ -> -280 -280 -280 }t

t{ $51 i2c-chip?  $50 i2c-chip? -> true false }t
t{ back 2 0 eeprom-read  back @ -> -1 }t
t{ sent 200 1000 eeprom-write  back 200 1000 eeprom-read  sent 200 back 200 compare -> 0 }t
t{ back 2 999 eeprom-read  back c@  back 1 1200 eeprom-read  back c@ -> 255 255 }t
t{ sent 1 32767 eeprom-write  thrown sent 2 32767 eeprom-write~  thrown back 1 -1 eeprom-read~ -> -289 -289 }t
t{ thrown sent 1 $50 i2c-write~  thrown back 1 $22 i2c-read ~ -> -287 -287 }t

\ The chip is deaf while it writes, and a write wraps round within its page.
create wrapping  0 c, 63 c, 11 c, 22 c,
: wrap  wrapping 4 $51 i2c-write  $51 i2c-chip? ;
t{ wrap  6 ms  back 1 0 eeprom-read back c@ -> false 22 }t
t{ wrapping 2 $51 i2c-write  i2c-start $a3 i2c-send  true i2c-receive  false i2c-receive  i2c-stop -> true 11 255 }t
\ A read that was cut off leaves the chip holding the bus.
t{ back 1 999 eeprom-read  i2c-start $a3 i2c-send  $51 i2c-chip? -> true true }t

t{ ps2-key?  ' ps2-key drop  use-keyboard -> false }t
.tests
