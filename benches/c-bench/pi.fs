\ 160 digits of pi by a spigot, four at a time. They go into the checksum, and so does the last carry.
560 constant #terms  10000 constant scale
create terms #terms 1+ cells allot
variable carry  variable digest

: term ( n -- addr )  cells terms + ;
: times ( ud u -- ud' )  dup >r * swap r> um* rot + ;
: divided ( ud u -- rest ud' )  {: u :}  0 u um/mod >r  u um/mod r> ;
: sweep ( n -- ud )
  >r 0.  1 r> do  i times  i term @ scale um* d+  i 2* 1- divided  rot i term !  -1 +loop ;
: note ( u -- )  digest @ 3 * + digest ! ;

: bench ( -- checksum )
  #terms 1+ 0 do  2000 i term !  loop  0 carry !  0 digest !
  1 #terms do  i sweep scale um/mod carry @ + note  carry !  -14 +loop
  carry @ note  digest @ ;
