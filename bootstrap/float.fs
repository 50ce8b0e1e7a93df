\ The Floating-Point word set, in IEEE 754 single precision. The float stack holds 32 numbers.

require core-ext
require double
require facility
require common/does
require common/devices
kernel.FLOATS board-needs the module `float` must be built into the ROM

-44 message float stack overflow
-45 message float stack underflow
-287 message not for use in an interrupt handler

include float/basics.fs
include float/storage.fs
include float/input.fs
include float/output.fs
include float/functions.fs

kernel.ENVIRONMENT_WORDLIST kernel.current c!
\ Is there floating point?
: floating ( -- flag )  true ;
\ Are its extension words there?
: floating-ext ( -- flag )  true ;
\ The most numbers that the float stack holds.
: floating-stack ( -- n )  [ kernel.FLOAT_STACK_SIZE 4 / ] literal ;
\ The largest finite number.
: max-float ( -- ) ( F: -- r )  true $7f7f (bits>f) ;
