\ CRC-32/CKSUM of 8 KiB, a bit at a time. The checksum is the exclusive or of its two cells.
: noise, ( u -- )  1 swap 0 do  25173 * 13849 +  dup 8 rshift c,  loop drop ;
8192 constant size  create data  size noise,

: step ( ud -- ud' )  dup 0< if  d2*  swap $1db7 xor swap $04c1 xor  else  d2*  then ;
: crc32 ( addr u -- ud )
  0. 2swap  over + swap ?do  i c@ 8 lshift xor  8 0 do  step  loop  loop  swap invert swap invert ;
: bench ( -- checksum )  data size crc32 xor ;
