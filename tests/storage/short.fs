\ Short files, which a Commodore drive gets wrong, and the bytes that look like its mistakes.

create got  16 allot
0 value file
: name  s" short" ;
: afresh  name r/w create-file throw to file ;
: again  name r/w open-file throw to file  file file-size throw file reposition-file throw ;
: add ( c-addr u -- )  file write-file throw ;
: done  file close-file throw ;
: same? ( c-addr1 u1 c-addr2 u2 -- flag )
  rot over <> if  drop 2drop false exit  then
  0 ?do  over i + c@ over i + c@ <> if  2drop false unloop exit  then  loop 2drop true ;
: named-holds? ( c-addr1 u1 c-addr2 u2 -- flag )
  r/o open-file throw to file  dup 0 file file-size throw rot = -rot = and >r
  got dup 16 file read-file throw done  same? r> and ;
: holds? ( c-addr u -- flag )  name named-holds? ;
: whole ( c-addr u -- flag )  afresh 2dup add done holds? ;
: flushed ( c-addr u -- flag )  afresh 2dup bounds ?do  i 1 add  file flush-file throw  loop done holds? ;
: appended ( c-addr u -- flag )  afresh done  2dup bounds ?do  again i 1 add done  loop holds? ;
: cut ( c-addr u -- flag )  afresh 2dup add s" more" add  dup 0 file resize-file throw done holds? ;

t{ s" " whole -> true }t
t{ s" A" whole -> true }t
t{ s\" \r" whole -> true }t
t{ s\" \r\r" whole -> true }t
t{ s\" A\z\x02A" whole -> true }t
t{ s\" \r\z\x02\r" whole -> true }t
t{ s\" A\z\x02AB" whole -> true }t
t{ s" abc" flushed -> true }t
t{ s\" x\z\x02xy" flushed -> true }t
t{ s\" \r\rz" appended -> true }t
t{ s\" x\z\x02xyz" appended -> true }t
t{ s" q" cut -> true }t
t{ s" " cut -> true }t

\ Two files at once.
t{ s" other" w/o create-file throw  afresh s" A" add done  close-file -> 0 }t
t{ s" A" holds?  s" " s" other" named-holds? -> true true }t
t{ name delete-file  s" other" name rename-file  s" " holds? -> 0 0 true }t

t{ s" " name save-file  s" " holds? -> 0 true }t
t{ s" Z" name save-file  s" Z" holds? -> 0 true }t
t{ name delete-file -> 0 }t
