\ What the drivers share whose machines read a file only from its start, and write only at its end.
\ One file can be open each way. sequential.fs lists what such a driver gives.

private
\ The names of the two files, empty if there is none, and how far each has come.
create reader-name  /file-name 1+ allot   create reader-at  2 cells allot
create writer-name  /file-name 1+ allot   create writer-at  2 cells allot
\ Not zero once the end of the file has been read.
variable reader-ended
\ A counted string for the drive, or its report.
create disk-text  48 allot
32 constant /scrap inlined
create scrap  /scrap allot

: clear-text ( -- )  0 disk-text c! ;
: +byte ( char -- )  disk-text count + c!  disk-text c@ 1+ 46 min disk-text c! ;
: note-name ( c-addr1 u c-addr2 -- )  >r  io-result 0= and  r> store-text ;
: writing? ( c-addr u -- flag )  writer-name count same-text? ;
: gap ( ud1 ud2 -- d )  dnegate d+ ;
: lesser ( u1 u2 -- u3 )  2dup u> if swap then drop ;
\ Add a character to the listing that has been asked for.
: +listed ( char -- )  request-data @ 63 min  tuck request-data cell+ @ + c!  1+ request-data ! ;
\ The ior of a drive's error, by a table of u pairs of an error and minus its ior.
: error>ior ( error a-addr u -- ior )
  2* cells bounds do  dup i @ = if  drop i cell+ @ negate unloop exit  then  4 +loop  drop -37 ;
