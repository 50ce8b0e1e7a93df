\ The bytes of one file at a time. Its entry is the draft, and its chain is the one that has been started.

private
create held-name  /file-name 1+ allot

: held-size ( -- ud )  draft-size card-d@ ;
: held-size! ( ud -- )  draft-size card-d!  true draft-is-newer !  draft attributes $20 or draft 11 + c! ;
: held-chain! ( ud -- )  2dup draft entry-cluster!  start-chain ;
: settle-file ( -- )  draft-is-newer @ if put-draft then  put-data-back put-table-back ;
\ Before anything that looks through folders.
: let-file-go ( -- )  settle-file  0 held-name c! ;
: hold-entry ( entry -- )  dup attributes folder-bit and -38 throw-if  take-draft  draft entry-cluster start-chain ;
: asked-name ( -- c-addr u )  request-name 2@ ;
: note-held ( -- )  asked-name held-name store-text ;
: hold-file ( -- )
  asked-name held-name count same-letters? if exit then
  let-file-go  asked-name find-path dup -38 throw-unless  hold-entry note-held ;
: check-writable ( -- )  draft attributes 1 and -274 throw-if  prepare-to-write ;

: asked-position ( -- ud )  request-position 2@ ;
: must-locate ( ud1 -- ud2 )  locate -284 throw-unless ;
optimize-speed
: at-most ( u1 u2 -- u3 )  2dup u> if swap then drop ;
\ The lesser of u1 and the distance from ud2 up to ud1.
: up-to ( u1 ud1 ud2 -- u2 )  2over 2over d-below? if  2drop 2drop drop 0 exit  then  d-less 0<> or at-most ; never-native
: sector-offset ( ud -- u )  drop 511 and ;
: sector-rest ( ud -- u )  sector-offset /sector swap - ;

optimize-size
\ The system's window gets the buffer itself, in place of a copy.
: read-held ( -- )
  asked-position sector-rest held-size asked-position up-to  dup 0= if  request-data ! exit  then
  asked-position must-locate data-sector asked-position sector-offset + swap
  request-data cell+ @ file-window = if  request-data 2! exit  then
  request-data @ at-most  dup request-data !  request-data cell+ @ swap cmove ;

\ Where the byte at a position goes, which is at most the file's size.
: writing-place ( ud -- addr )
  chain-start 2@ or 0= if  new-cluster held-chain!  true draft-is-newer !  then
  2dup held-size d-below? dup 0= grows and chain-habit !  third 511 and or >r
  2dup must-locate r> if  data-sector  else  blank-sector  then  data-changed  -rot sector-offset + ;
: note-written ( ud u -- )  0 d+  held-size 2over d-below? 0= if  2drop held-size  then held-size! ;
: pad-held ( -- )
  begin  held-size sector-rest asked-position held-size up-to ?dup while
    held-size writing-place over 0 fill  held-size rot note-written
  repeat ;
: write-held ( -- )
  request-data @ 0= if exit then  pad-held  asked-position 2>r  request-data 2@
  begin  2r@ sector-rest over at-most ?dup while
    third 2r@ writing-place third cmove  2r@ third note-written  dup 0 2r> d+ 2>r  /string
  repeat  2r> 2drop 2drop ;

\ The entry lets go of the clusters before they are freed.
: cut-held ( ud -- )
  2dup held-size!  2dup or 0= if  chain-start 2@ 2swap held-chain!  put-draft  else
    put-draft  true true d+ must-locate 2drop  at-cluster 2@ link@  at-cluster 2@ end-chain
  then  free-chain ;
: resize-held ( -- )  asked-position held-size d-below? if  asked-position cut-held  else  pad-held  then ;
