\ Choosing the drive of an Atari.

require common/devices
kernel.ATARI board-needs this module is for the 8-bit Ataris: build with --board atari
require file

\ Keep files on this device from now on, such as D2 or an emulator's H. Close all files first.
: use-drive ( c-addr u -- )
  dup 1 3 within -272 throw-unless  2dup about-name  to-flush ask-driver  io-result throw
  dup 1+ drive-name c!
  tuck 0 do  count capital drive-name 1+ i + c!  loop drop  [char] : swap drive-name 1+ + c! ;
