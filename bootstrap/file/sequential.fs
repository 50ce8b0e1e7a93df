\ A file driver over two streams. To go back is to open the file again, and to change what is there is to copy it.
\
\ The machine's part gives these words. Those with a name work on a file that is not being written.
\   reach-drive                                          before each request
\   start-reader read-stream close-reader
\   start-writer resume-writer write-stream close-writer   a new file, or one that has just been measured
\   scratch-closed check-scratched rename-closed
\   start-listing list-line

-277 message kiln.old is left from a save that was cut short: rename or scratch it

private
: wanted-name ( -- c-addr u )  request-name 2@ ;
: wanted-position ( -- ud )  request-position 2@ ;
: copy-name ( -- c-addr u )  s" kiln.mid" ;
: backup-name ( -- c-addr u )  s" kiln.old" ;
: far-end ( -- ud )  0 $7fff ;
\ How much of the way from ud2 up to ud1 fits in the scrap buffer.
: next-step ( ud1 ud2 -- u )  gap  dup 0< if  2drop 0 exit  then  0<> or /scrap lesser ;

: receive-bytes ( c-addr u1 -- u2 )  read-stream  io-result 0= and  dup reader-at position+! ;
: send-bytes ( c-addr u -- )  tuck write-stream  io-result 0= and writer-at position+! ;

: open-reader ( c-addr u -- )
  2dup writing? if close-writer then  2dup start-reader  0 0 reader-at 2!  reader-name note-name ;
\ Give what is read, up to a position or the end, to xt ( c-addr u -- ).
: pass-until ( ud xt -- )
  >r begin  2dup reader-at 2@ next-step dup while  scrap swap receive-bytes dup while
    scrap swap r@ execute
  repeat then  r> 2drop 2drop ;
: skip-until ( ud -- )  ['] 2drop pass-until ;
: copy-until ( ud -- )  ['] send-bytes pass-until ;
: aim-reader ( ud -- )
  2dup reader-at 2@ gap nip 0<  wanted-name reader-name count same-text? 0= or
  if  wanted-name open-reader  then  skip-until ;
: measure-file ( -- ud )  wanted-name writing? if  writer-at  else  far-end aim-reader reader-at  then 2@ ;
: within-file? ( ud -- flag )  wanted-position 2swap gap nip 0< ;

: scratch-named ( c-addr u -- )  close-writer scratch-closed ;
: rename-named ( c-addr1 u1 c-addr2 u2 -- )  close-writer rename-closed ;
\ The old file is whole throughout, under its own name or the backup's.
: replace-named ( c-addr1 u1 c-addr2 u2 -- )
  close-writer io-result if  2drop 2drop exit  then
  2dup backup-name rename-named  io-result -38 = if  take-result drop rename-named exit  then
  io-result -271 = if  -277 request-ior !  then  io-result if  2drop 2drop exit  then
  2swap 2over rename-named  take-result ?dup if
    >r backup-name 2swap rename-named r> request-ior !
  else  2drop backup-name scratch-named  then ;

: close-both ( -- )  close-writer close-reader ;
: create-named ( c-addr u -- )  close-both  0 0 writer-at 2!  2dup start-writer  writer-name note-name ;
\ Make ready to write at the wanted position, which is not within the file's ud bytes.
: extend-file ( ud -- )
  wanted-name writing? if  2drop  else
    close-both  writer-at 2!  wanted-name 2dup resume-writer  writer-name note-name
  then  scrap /scrap 0 fill
  begin  wanted-position writer-at 2@ next-step  io-result 0= and ?dup while  scrap swap send-bytes  repeat ;
: copy-head ( -- )  copy-name create-named  wanted-name open-reader  wanted-position copy-until ;
\ A copy that has failed must not keep its room.
: adopt-copy ( -- )
  copy-name wanted-name replace-named  take-result ?dup if  copy-name scratch-named  request-ior !  then ;
: overwrite-part ( -- )
  copy-head  request-data 2@ send-bytes  writer-at 2@ skip-until  far-end copy-until  adopt-copy ;

: drive-find ( -- )  wanted-name writing? 0= if  wanted-name open-reader  then ;
: drive-size ( -- )  measure-file request-position 2! ;
: drive-read ( -- )
  wanted-name writing? if  writer-at 2@ within-file? 0= if  0 request-data ! exit  then then
  wanted-position aim-reader  request-data 2@ receive-bytes request-data ! ;
: drive-write ( -- )
  request-data @ 0= if exit then
  measure-file 2dup within-file? if  2drop overwrite-part  else  extend-file request-data 2@ send-bytes  then ;
: drive-create ( -- )  wanted-name create-named ;
: drive-resize ( -- )
  wanted-position or 0= if  drive-create exit  then
  measure-file 2dup within-file? if  2drop copy-head adopt-copy  else  extend-file  then ;
: drive-delete ( -- )  drive-find  wanted-name scratch-named check-scratched ;
: drive-rename ( -- )  wanted-name request-data 2@ rename-named ;
: drive-replace ( -- )  wanted-name request-data 2@ replace-named ;
: drive-list ( -- )  wanted-position or 0= if  close-writer start-listing  then  0 request-data !  list-line ;

>rom create drive-actions
  ' drive-find ,   ' drive-size ,   ' drive-read ,    ' drive-write ,   ' drive-create ,  ' drive-resize ,
  ' close-both ,   ' drive-delete , ' drive-rename ,  ' drive-replace , ' drive-list ,
>ram
: ask-drive ( a-addr -- )  reach-drive  @ cells drive-actions + @ execute ;
' ask-drive is file-driver
