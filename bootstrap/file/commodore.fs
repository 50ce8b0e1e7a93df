\ Files on a Commodore drive, around three faults of its DOS.
\
\ A file that is closed empty gets a CR. A file of the one byte x reads as x 0 2 x. So those four bytes
\ are taken for one, unless the file has the type USR. Only two files get that type: one that really
\ has such four bytes, and an empty one, which is kept as two CRs.
\
\ A file that runs out of room is lost, and keeps its blocks. So the drive is never given more than fits.

private
\ The first bytes of each file. The reader's are read at once, and `head-size` of them are its own.
4 constant /head inlined
create reader-head  /head allot   variable head-size
create writer-head  /head allot
\ How large the file that is being written may grow.
create writer-limit  2 cells allot
\ The drive reports a full disk while it has two blocks, and takes one ahead.
4 constant spare-blocks inlined

\ These mean something to the drive.
: special? ( char -- flag )  dup bl 127 within 0=  s\" ,:=*?\"" bounds do  over i c@ = or  loop nip ;
: +name ( c-addr u -- )  check-file-name  2dup bounds ?do  i c@ special? -272 io-failure-if  loop  +text ;
\ A name, and the letters of a type and a mode.
: file-text ( c-addr1 u1 c-addr2 u2 -- )  2swap s" 0:" new-text +name +text ;
: like-one-byte? ( c-addr -- flag )  dup c@ over 3 + c@ =  swap 1+ @ $0200 = and ;

\ The directory is a program in BASIC. Each line is a link, a count of blocks, and text up to a zero.
: directory-cell ( -- x )  0 scrap !  scrap 2 read-bus drop  scrap @ ;
: directory-char ( -- char )  scrap 1 read-bus 0<> scrap c@ and ;
: open-directory ( c-addr u -- )  new-text 0 open-reading  directory-cell drop ;
\ No file has that name, so only the first and the last line come.
: free-blocks ( -- u )
  s" $0:kiln.none" open-directory
  0 begin directory-cell while  drop directory-cell  begin directory-char 0= until  repeat  close-reader ;

: scratch-closed ( c-addr u -- )  s" s0:" new-text +name  send-command ;
: open-writing ( c-addr1 u1 c-addr2 u2 -- )  file-text  writer dup open-channel check-drive ;
: end-writing ( -- )  writer close-channel check-drive ;
\ Store some bytes in place of the file that the second string names.
: store-as-usr ( c-addr1 u1 c-addr2 u2 -- )  2dup scratch-closed  s" ,u,w" open-writing  write-bus end-writing ;
: close-writer ( -- )
  writer-name count dup if
    0 writer-name c!  end-writing
    writer-at 2@ or 0= if  s\" \r\r" 2swap store-as-usr exit  then
    writer-at 2@ 0= swap /head = and  writer-head like-one-byte? and if  writer-head /head 2swap store-as-usr exit  then
  then  writer close-channel 2drop ;

: usr? ( c-addr u -- flag )
  s" ,u" file-text reader open-reading  take-result dup -276 <> over and io-failure 0=
  close-reader  true reader-ended ! ;
\ How many of the bytes that have been read are the file's, if they were all that it gave.
: short-size ( c-addr u1 u2 -- u3 )
  dup 2 =  reader-head @ $0d0d = and if  -rot usr? 0= and exit  then
  dup /head =  reader-head like-one-byte? and if  -rot usr? 0= if  drop 1  then exit  then  nip nip ;
: start-reader ( c-addr u -- )
  2dup 0 0 file-text reader open-reading  reader-head /head 0 fill  reader-head /head read-bus
  reader-ended @ if  short-size  else  nip nip  then  head-size ! ;
: read-stream ( c-addr u1 -- u2 )
  reader-at 2@ 0=  over head-size @ u< and 0= if  drop read-bus exit  then
  reader-head head-size @ rot /string  rot lesser >r  swap r@ cmove  r> ;

: limit-writer ( -- )
  free-blocks dup spare-blocks u>  dup 0= -273 io-failure-if  swap spare-blocks - and
  254 um* writer-at 2@ d+ writer-limit 2! ;
: write-stream ( c-addr u -- )
  writer-limit 2@ writer-at 2@ gap  third 0 gap nip 0< -273 io-failure-if
  writer-at 2@ 0= over /head u< and if  >r 2dup  writer-head /head r> /string  rot lesser cmove  else  drop  then
  write-bus ;
: start-writer ( c-addr u -- )  2dup scratch-closed  limit-writer  s" ,p,w" open-writing ;
\ The drive would add to what it misreads, so a short file is written afresh. It has just been read.
: resume-writer ( c-addr u -- )
  writer-at 2@ 0= swap /head 1+ u< and 0= if  limit-writer s" ,a" open-writing exit  then
  writer-at cell+ @ >r  0 0 writer-at 2!  start-writer  reader-head r@ write-stream  r> writer-at position+! ;

: rename-closed ( c-addr1 u1 c-addr2 u2 -- )  s" r0:" new-text +name  s" =" +text +name  send-command ;
\ The report ends with the number of files scratched, and ",00".
: check-scratched ( -- )  disk-text count + 5 - c@ [char] 0 = -274 io-failure-if ;

: start-listing ( -- )  s" $" open-directory ;
: list-line ( -- )
  directory-cell 0= if  close-reader exit  then
  base @ decimal  directory-cell 0 (ud.) bounds do  i c@ +listed  loop  base !  bl +listed
  begin directory-char ?dup while
    dup $7f and bl < if  drop  else  kernel.to_ascii call-with-a +listed  then
  repeat  10 +listed ;
