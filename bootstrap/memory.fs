\ The Memory-Allocation word set. The heap grows down from the top of RAM, to meet HERE.
\
\ Blocks and holes are multiples of four bytes, and start with two cells. The second is the size.
\ The first is 0 in a hole. In a block it is the hole just below, or else the block itself, so FREE
\ finds both neighbours without a search. No hole lies next to another, or to the room after HERE.
\
\ A hole of more than four bytes is in a list: its third cell is the next hole or 0, and its fourth
\ the one before. The head of a list stands for a hole that has only a third cell.

require core-ext

-59 message not enough memory
-60 message not an allocated block
-61 message cannot resize

optimize-if-roomy private
\ A list for each size up to 28 bytes, and one for all larger holes.
create hole-lists inlined  0 , 0 , 0 , 0 , 0 , 0 , 0 , 0 ,
16 constant last-list inlined
: list-for ( u1 -- u2 )  dup 32 u> if drop 32 then  2/ ;
: list-head ( u -- hole )  [ hole-lists 6 - ] literal + ; inlined

: block-size ( block -- u )  cell+ @ ;
: block-end ( block -- addr )  dup block-size + ;
: block>data ( block -- a-addr )  4 + ;
\ A size that would wrap round becomes the largest.
: size-for ( u1 -- u2 )  dup 7 + tuck u> or  -4 and ;
: in-heap? ( addr -- flag )  kernel.dp_limit @ kernel.RAM_END within ;
: in-use? ( block -- flag )
  dup in-heap? if
    dup @ 2dup - if  dup in-heap? and dup if block-end then  then  = exit
  then drop false ;

: next-hole ( hole1 -- hole2 | 0 )  block>data @ ; inlined
: join ( hole1 hole2|0 -- )  2dup swap block>data !  dup if  6 + ! exit  then 2drop ;
: unlist ( hole -- )  dup block-size 4 <> if  dup 6 + @ swap next-hole join exit  then drop ;
: make-hole ( addr u -- )
  2dup 0 rot 2!  dup 4 <> if  list-for list-head  2dup next-hole join  swap join exit  then 2drop ;
\ Tell the block at addr2, if there is one, that free room starts at addr1.
: mark-block ( addr1 addr2 -- )  dup kernel.RAM_END u< if  ! exit  then 2drop ;

: release-block ( block -- )
  dup @ swap  2dup <> if  over unlist  then
  dup block-end (discard)  0 rot !
  dup kernel.RAM_END u< if  dup @ 0= if  dup unlist block-end  then then
  over kernel.dp_limit @ = if  nip dup dup kernel.dp_limit !  else  2dup over - make-hole  then
  mark-block ;

\ Any hole will do in all but the last list.
: find-hole ( u -- hole | 0 )
  dup list-for begin  30 and dup last-list < while  dup list-head 5 + c@ 0= while  2 +  repeat then
  list-head begin  next-hole dup while  2dup block-size u> 0= until then  nip ; inlined
\ Make a block of the last u bytes of a hole.
: carve ( u hole -- block )
  dup unlist  2dup block-end  dup dup mark-block  swap - >r
  tuck r@ 2!  r@ over - dup if  make-hole  else  2drop  then  r> ; inlined
: take-unused ( u -- block | 0 )
  dup unused u> if  drop 0 exit  then
  kernel.dp_limit @ over -  dup kernel.dp_limit !  tuck dup 2! ;
: take-block ( u -- block | 0 )  dup find-hole dup if  carve exit  then  drop take-unused ; inlined

public
\ Reserve u bytes of the heap. ior is -59 if there is no room.
: allocate ( u -- a-addr ior )
  size-for (hold-break) (ram) take-block (data) (allow-break)  dup if  block>data 0 exit  then -59 ;
\ Give back what ALLOCATE or RESIZE has reserved. ior is -60 if that is not in use.
: free ( a-addr -- ior )
  dup if
    4 - (hold-break) (ram)  dup in-use? if  release-block 0  else  drop -60  then  (data) (allow-break)
  then ;

optimize-size private
: shrink-block ( block u -- block )
  over block-size over - ?dup if
    >r  2dup swap cell+ !  over + r> over dup 2!  release-block exit
  then drop ; inlined
: copy-block ( block1 block2 -- block2 )  swap dup block-size 4 /string  third block>data swap move ;
\ The lowest block grows downward, so that it needs no room for a second copy.
: grow-block ( block1 u -- block2 | 0 )
  over kernel.dp_limit @ = if
    2dup swap block-size - take-unused ?dup if  tuck cell+ !  0 third !  copy-block exit  then
  then
  4 - allocate 0= if  4 - over swap copy-block  over (ram) release-block  then nip ; inlined
: resize-block ( block1 u -- block2 | 0 )
  over in-use? 0= if  2drop 0 exit  then
  over block-size over u< if  grow-block  else  shrink-block  then ; inlined

public
\ Change the size of a block, which may move. If ior is -61, the block is as it was.
: resize ( a-addr1 u -- a-addr2 ior )
  over 0= if  nip allocate exit  then
  over 4 - swap size-for  (hold-break) (ram) resize-block (data) (allow-break)
  dup if  nip block>data 0 exit  then  drop -61 ;
