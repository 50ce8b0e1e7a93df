\ The requests of the File-Access words, carried out on the card.

private
: hold-to-write ( -- )  hold-file check-writable ;
: fat-size ( -- )  hold-file held-size request-position 2! ;
: fat-read ( -- )  hold-file read-held ;
: fat-write ( -- )  hold-to-write write-held ;
: fat-resize ( -- )  hold-to-write resize-held ;
: fat-flush ( -- )  hold-file settle-file ;
: fat-create ( -- )
  let-file-go prepare-to-write  asked-name find-path ?dup if
    dup attributes folder-bit and -271 throw-if  hold-entry check-writable  0 0 cut-held
  else  $20 new-draft put-draft  0 0 start-chain  then  note-held ;
: fat-delete ( -- )  hold-to-write let-file-go  asked-name erase-named  draft entry-cluster free-chain ;

\ Draft the entry that the file is to have under the name in the data. Give the chain that it had before.
: draft-target ( flag -- ud )
  hold-file let-file-go prepare-to-write  draft 22 + 2@ 2>r  draft attributes >r  held-size 2>r  chain-start 2@ 2>r
  request-data 2@ find-path ?dup if
    swap 0= over attributes folder-bit and or -271 throw-if  take-draft check-writable
  else  drop $20 new-draft  then
  draft entry-cluster  2dup 2r@ d-same? if  2drop 0 0  then
  2r> draft entry-cluster!  2r> draft-size card-d!  r> draft 11 + c!  2r> draft 22 + 2! ;
\ If the power fails between the two steps, the file has both names.
: fat-rename ( -- )  0 draft-target 2drop  put-draft  asked-name erase-named ;
\ Here it has neither, and the file that was to be replaced is whole.
: fat-replace ( -- )  true draft-target  put-table-back  asked-name erase-named  put-draft free-chain ;

: dot-entry ( ud entry u -- )
  >r  draft over /entry cmove  dup 11 bl fill  dup r> [char] . fill  0 over 12 + c!  entry-cluster! ;
: fat-make-folder ( -- )
  let-file-go prepare-to-write  asked-name find-path -271 throw-if  folder-bit new-draft
  chain-start 2@  2dup root-cluster 2@ d-same? if  2drop 0 0  then
  new-cluster clear-cluster  2dup draft entry-cluster!  2dup first-sector blank-sector
  dup >r 1 dot-entry  r> /entry + 2 dot-entry  put-data-back put-draft ;

\ The entry that was listed last.
variable listed#
: next-listed ( -- entry | 0 )
  asked-position or if  listed# @ seek-entry drop  then
  begin  next-name dup while  dup c@ [char] . = while  drop  repeat then  entry# @ listed# ! ;
\ Put it before the name, in at least seven columns, and give where those begin.
: size-before ( ud -- c-addr )
  name-text 1- >r  begin  10 ud/mod rot [char] 0 + r> 1- dup >r c!  2dup or 0= until  2drop r> ;
: fat-list ( -- )
  let-file-go  asked-name follow-path enter-named  next-listed dup 0= if  request-data ! exit  then
  dup owns-parts? dup if  drop long-text nip  then  0= if  dup short-text 2drop  then  listing-line 11 bl fill
  dup attributes folder-bit and if  drop [char] / +letter name-text  else  28 + card-d@ size-before  then
  name-text 8 - at-most  10 +letter  the-name + over - request-data 2! ;

11 constant to-make-folder inlined
>rom create fat-actions
  ' hold-file ,   ' fat-size ,    ' fat-read ,    ' fat-write ,    ' fat-create ,  ' fat-resize ,
  ' fat-flush ,   ' fat-delete ,  ' fat-rename ,  ' fat-replace ,  ' fat-list ,    ' fat-make-folder ,
>ram

\ The card has gone or failed, and the next may be another. So no file stays open for anything.
: unmount ( -- )
  0 is-mounted !  0 held-name c!  0 draft-is-newer !
  file-modes #files 1+ bounds do  i c@ if  i c@ is-source and 4 or i c!  then  loop ; never-native
: has-unwritten? ( -- flag )  data-buffer @ table-buffer @ or draft-is-newer @ or 0<> ;
: notice-new-card ( -- )  ['] check-card catch ?dup if  has-unwritten? and throw  unmount  then ; never-native
optimize-speed
\ Reading and writing fail by themselves on a card that has not been started. The rest may need no sector.
: serve-request ( action -- )
  dup to-read - 2 u< 0= is-mounted @ and if notice-new-card then
  is-mounted @ 0= if mount then  stays-short chain-habit !  cells fat-actions + @ execute ;
optimize-size
: ask-fat ( a-addr -- )
  @ ['] serve-request ['] catch (deeper) ?dup if
    request-ior ! drop  card-started @ 0= is-mounted @ and if unmount then
  then ;
' ask-fat is file-driver

public
\ Make a folder.
: create-folder ( c-addr u -- ior )  about-name  to-make-folder ask-driver  io-result ;
\ List the files of a folder.
: dir ( "path" -- )  parse-name ?dup 0= if  drop s" ."  then  list-folder ;
