\ CRC-16/XMODEM of 8 KiB, a bit at a time.
: noise, ( u -- )  1 swap 0 do  25173 * 13849 +  dup 8 rshift c,  loop drop ;
8192 constant size  create data  size noise,

: step ( crc -- crc' )  dup 0< if  2* $1021 xor  else  2*  then ;
: crc16 ( addr u -- crc )  0 rot rot  over + swap ?do  i c@ 8 lshift xor  8 0 do  step  loop  loop ;
: bench ( -- checksum )  data size crc16 ;
