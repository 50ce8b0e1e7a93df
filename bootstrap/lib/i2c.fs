\ An I2C bus with one master, on the pins that the board's file names. Both lines need a pull-up resistor.

require common/devices
kernel.I2C_CLOCK_MASK board-needs this board's file has no device of kind "i2c"

-287 message no answer on the I2C bus
-288 message the I2C bus is held low

private
: sda-high? ( -- flag )  kernel.I2C_DATA_PORT c@ kernel.I2C_DATA_MASK and ;

public
\ Begin a transfer, or begin anew within one. A chip that a reset has cut off is first clocked to the end of its byte.
: i2c-start ( -- )
  true (sda) (scl-high)  10 begin  sda-high? 0= while  1- dup -288 throw-unless  (scl-low) (scl-high)  repeat drop
  0 (sda) (scl-low) ;
\ End a transfer.
: i2c-stop ( -- )  0 (sda) (scl-high)  true (sda) ;

optimize-speed
\ Send a byte. The flag is true if a chip has acknowledged it.
: i2c-send ( char -- flag )  8 lshift $80 or 9 (i2c-bits) 1 and 0= ;
\ Receive a byte. The flag is true if more are wanted.
: i2c-receive ( flag -- char )  0= $80 and $ff00 or 9 (i2c-bits) 2/ $ff and ;
optimize-size

private
: must-send ( char -- )  i2c-send 0= if  i2c-stop -287 throw  then ;
: send-all ( c-addr u -- )  bounds ?do  i c@ must-send  loop  i2c-stop ;

public
\ Is there a chip with this address of seven bits, and is it ready?
: i2c-chip? ( address -- flag )  i2c-start 2* i2c-send i2c-stop ;
\ Send a string to a chip.
: i2c-write ( c-addr u address -- )  i2c-start 2* must-send send-all ;
\ Fill a string from a chip.
: i2c-read ( c-addr u address -- )
  over 0= if  drop 2drop exit  then
  i2c-start 2* 1+ must-send  begin  1- dup i2c-receive third c!  swap 1+ swap dup 0= until  2drop i2c-stop ;
