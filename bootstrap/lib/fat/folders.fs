\ The entries of a folder: finding one by its path, and making, changing and erasing one.

private
32 constant /entry inlined
$e5 constant erased-mark inlined
$10 constant folder-bit inlined

\ The entry that has been reached, and the first that belongs to its name.
variable entry#
variable first-part
\ Its sector, and its offset there.
create entry-place  6 allot
\ The last name of the path, and whether an entry can be made for it.
create wanted-leaf  4 allot
variable leaf-is-short

: entry-at ( place -- entry )  dup 2@ data-sector swap 4 + @ + ;
: this-entry ( -- entry )  entry-place entry-at ;
: seek-entry ( u -- entry | 0 )
  dup entry# !  dup 15 and 5 lshift entry-place 4 + !
  chain-start 2@ or if  /entry um* locate
  else  dup root-entries @ u< if  4 rshift 0 root-start d+@ true  else  drop 0  then then
  dup if  drop entry-place 2! this-entry  then ;
\ The sector of the entry before is still in the buffer.
: next-entry ( -- entry | 0 )
  entry# @ 1+  dup true = -284 throw-if  dup 15 and 0= if  seek-entry exit  then
  entry# !  /entry entry-place 4 + +!  data-bytes entry-place 4 + @ + ;
: attributes ( entry -- x )  11 + c@ ;
\ The next file or folder. Its long name is gathered on the way.
: next-name ( -- entry | 0 )
  true parts-left !  begin  next-entry dup while  dup c@ while
    dup c@ erased-mark <>  over attributes $3f and 15 = over and if
      drop  dup c@ $40 and if  entry# @ first-part !  then  take-part
    else  over attributes 8 and 0= and if exit then  drop true parts-left !  then
  repeat drop 0 then ;

: entry-cluster ( entry -- ud )  dup 26 + @ swap 20 + @ is-fat32 @ and ;
: entry-cluster! ( ud entry -- )  tuck 20 + !  26 + ! ;
: enter-folder ( ud -- )  2dup or 0= if  2drop root-cluster 2@  then  start-chain  true entry# ! ;
: is-wanted? ( entry -- flag )
  dup 11 short-form 11 same-letters? if  drop true exit  then
  parts-left @ 0= if  long-text wanted-leaf 2@ same-letters? if  owns-parts? exit  then then  drop 0 ;
: find-leaf ( c-addr u -- entry | 0 )
  2dup wanted-leaf 2!  shorten leaf-is-short !  begin  next-name dup while  dup is-wanted? 0= while  drop  repeat then ;
: enter-named ( c-addr u -- )
  dup 0= >r  2dup s" ." same-letters? r> or if  2drop exit  then
  find-leaf dup -38 throw-unless  dup attributes folder-bit and -38 throw-unless  entry-cluster enter-folder ;
\ Go to the folder that has the last name of a path, and give that name.
: follow-path ( c-addr1 u1 -- c-addr2 u2 )
  0 0 enter-folder  begin  [char] / split-at  third while  enter-named  repeat  2swap 2drop ;
: find-path ( c-addr u -- entry | 0 )  follow-path find-leaf ;

\ An entry is changed in a copy, so that it reaches the card at one stroke, after all that it leads to.
create draft  /entry allot
create draft-place  6 allot
variable draft-is-newer
draft 28 + constant draft-size inlined

: note-draft-place ( -- )  entry-place draft-place 6 cmove ;
: take-draft ( entry -- )  draft /entry cmove  note-draft-place ;
: put-draft ( -- )
  put-table-back  draft draft-place entry-at /entry cmove  data-changed put-data-back  0 draft-is-newer ! ;
: vacant? ( entry -- flag )  c@ dup erased-mark = swap 0= or ;
\ For the name that has just not been found. It is dated 1 January 1980, since no board has a clock.
: new-draft ( attributes -- )
  leaf-is-short @ -272 throw-unless  grows-blank chain-habit !  true entry# !
  begin  next-entry dup -273 throw-unless  vacant? until  note-draft-place  stays-short chain-habit !
  draft /entry 0 fill  short-form draft 11 cmove  draft 11 + c!  small-bits @ draft 12 + c!
  $21 draft 16 + !  $21 draft 18 + !  $21 draft 24 + ! ;
: erase-named ( c-addr u -- )
  find-path owns-parts? if  first-part  else  entry#  then @  entry# @ 1+ swap do
    erased-mark i seek-entry c!  data-changed
  loop  put-data-back ;
