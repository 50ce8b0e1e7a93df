\ The 32 KiB of a 24LC256 on the I2C bus.

require common/devices
kernel.EEPROM_ADDRESS board-needs this board's file has no device of kind "24lc256"
require i2c

-289 message past the end of the EEPROM

private
64 constant /eeprom-page inlined
: check-eeprom ( u1 u2 -- u1 u2 )  dup $8000 u>  third third $8000 swap - u> or -289 throw-if ;
\ It does not answer for up to 5 ms after a write.
: await-eeprom ( -- )  10 begin  kernel.EEPROM_ADDRESS i2c-chip? 0= while  1 (ms)  1- dup -287 throw-unless  repeat drop ;
: aim-eeprom ( u -- )  i2c-start [ kernel.EEPROM_ADDRESS 2* ] literal must-send  dup high-byte must-send must-send ;

public
\ Fill a string from the EEPROM's address u2 on.
: eeprom-read ( c-addr u1 u2 -- )
  check-eeprom  over if  aim-eeprom kernel.EEPROM_ADDRESS i2c-read  else  drop 2drop  then ;
\ Store a string there, and wait until it is safe.
: eeprom-write ( c-addr u1 u2 -- )
  check-eeprom >r  begin  dup while
    r@ aim-eeprom  2dup  /eeprom-page r@ over 1- and -  2dup u> if swap then drop  dup r> + >r
    tuck send-all await-eeprom  /string
  repeat  r> drop 2drop ;
