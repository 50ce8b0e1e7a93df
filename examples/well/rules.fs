\ The rules of the game. Nothing here prints or waits, so all of it can be tested.

require double  require facility  require random
require pieces.fs

10 constant width
16 constant height

\ A row of the well is one cell. Its ten columns are the middle bits, and the others are the walls.
%1110000000000111 constant walls
-1 constant solid

\ The whole game is one record, so that it can be saved in one piece.
0
  height 4 + cells +field >rows   \ Four solid rows make the floor.
  #shapes +field >bag             \ The shapes in the order in which they will come.
  field: >in-bag
  field: >piece
  field: >column
  field: >line
  field: >next
  field: >cleared
  2 cells +field >score
  field: >over
constant /game

create game  /game allot

: row ( u -- a-addr )  cells game >rows + ;
: piece ( -- a-addr )  game >piece ;
: column ( -- a-addr )  game >column ;
: line ( -- a-addr )  game >line ;
: next-piece ( -- a-addr )  game >next ;
: cleared ( -- a-addr )  game >cleared ;
: score ( -- a-addr )  game >score ;
: over? ( -- flag )  game >over @ ;

: level ( -- u )  cleared @ 10 / ;

\ Dealing. Each shape comes once in every seven, so none is long in coming.

: in-bag ( u -- c-addr )  game >bag + ;
: exchange ( c-addr1 c-addr2 -- )  over c@ over c@  swap rot c!  swap c! ;

: fill-bag ( -- )
  #shapes 0 do
    i i in-bag c!
    i in-bag  i 1+ random in-bag  exchange
  loop
  #shapes game >in-bag ! ;

: deal ( -- piece )
  game >in-bag @ 0= if fill-bag then
  -1 game >in-bag +!
  game >in-bag @ in-bag c@ shape>piece ;

\ Pieces in the well. A place is the column and the line of the top left dot of a piece's picture.

\ One row of a piece, moved across to a column.
: placed-row ( piece x u -- bits )  rot swap piece-row  9 rot - lshift ;

: fits? {: it x y -- flag :}
  x -3 width within 0= if  false exit  then
  4 0 do
    it x i placed-row  y i + row @ and if  false unloop exit  then
  loop true ;

\ The line at which a piece would come to rest.
: landing {: it x y -- y2 :}
  begin  it x y 1+ fits? while  y 1+ to y  repeat y ;

: falling ( -- piece x y )  piece @ column @ line @ ;

\ The part of the falling piece that lies in a row of the well.
: falling-row ( u -- bits )
  line @ -  dup 4 u< if  piece @ column @ rot placed-row  else  drop 0  then ;

\ Put the falling piece in a new place, if it fits there.
: try {: it x y -- flag :}
  it x y fits? dup if  it piece !  x column !  y line !  then ;

\ Full rows.

: remove-row ( u -- )
  0 row 1 row rot cells move
  walls 0 row ! ;

: remove-full-rows ( -- u )
  0  height 0 do
    i row @ solid = if  i remove-row 1+  then
  loop ;

>rom create prizes  0 , 40 , 100 , 300 , 1200 ,  >ram

: reward ( d -- )  score 2@ d+ score 2! ;
: reward-rows ( u -- )  dup cells prizes + @ level 1+ um* reward  cleared +! ;

\ The moves.

: bring-in ( -- )
  next-piece @ piece !  3 column !  0 line !
  deal next-piece !
  falling fits? 0= game >over ! ;

: settle ( -- )
  line @ 4 bounds do  i falling-row i row @ or i row !  loop
  remove-full-rows reward-rows
  bring-in ;

: slide ( n -- flag )  >r falling swap r> + swap try ;
: go-left ( -- )  -1 slide drop ;
: go-right ( -- )  1 slide drop ;

\ A piece that has no room to turn is nudged sideways, by the first of these that helps.
>rom create nudges  0 , -1 , 1 , -2 , 2 ,  >ram

: rotate ( -- )
  5 0 do
    piece @ turn-right  column @ nudges i cells + @ +  line @ try if leave then
  loop ;

: fall ( -- )  over? 0= if  falling 1+ try 0= if settle then  then ;

\ Dropping earns a point for each line.
: plunge ( -- )
  falling landing  dup line @ - 0 reward  line !  settle ;

: new-game ( -- )
  game /game erase
  height 4 + 0 do  i height < if walls else solid then  i row !  loop
  deal next-piece !  bring-in ;

\ The milliseconds that a piece takes to fall one line.
: fall-time ( -- u )  800  level 20 min 0 ?do  dup 7 / -  loop ;
