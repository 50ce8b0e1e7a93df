\ Shortest ways through a grid with random walls: a breadth-first search with a ring for its queue.
40 constant #columns  24 constant #rows  #columns #rows * constant #squares
255 constant wall  254 constant unseen
create grid #squares allot
create ring 128 cells allot  variable head  variable tail
create steps  1 , -1 , #columns , #columns negate ,
variable noise

: square ( x y -- n )  #columns * + ;
: grid@ ( n -- c )  grid + c@ ;
: grid! ( c n -- )  grid + c! ;
: coin ( -- flag )  noise @ dup 1 rshift swap 1 and if  $b400 xor  then  dup noise !  $210 and 0= ;
: edge? ( x y -- flag )  1 #rows 1- within swap 1 #columns 1- within and 0= ;
: build ( -- )
  #rows 0 do  #columns 0 do  i j edge? coin or if wall else unseen then  i j square grid!  loop loop ;

: bump ( addr -- slot )  dup @ dup 1+ 127 and rot !  cells ring + ;
: enqueue ( n -- )  tail bump ! ;
: dequeue ( -- n )  head bump @ ;
: empty? ( -- flag )  head @ tail @ = ;

: visit ( distance n -- )  dup grid@ unseen = if  dup enqueue grid!  else  2drop  then ;
: spread ( n -- )  dup grid@ 1+  4 0 do  2dup swap steps i cells + @ + visit  loop 2drop ;
: flood ( n -- )
  0 head !  0 tail !  0 over grid!  enqueue  begin  empty? 0= while  dequeue spread  repeat ;

: survey ( -- farthest total )
  0 0  grid #squares + grid do  i c@ dup unseen < if  tuck + >r max r>  else  drop  then  loop ;
: bench ( -- checksum )
  $ace1 noise !  0  4 0 do  build  20 i + 12 square flood  3 * survey + +  loop ;
