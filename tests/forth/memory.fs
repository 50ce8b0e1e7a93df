\ The Memory-Allocation word set.
require memory

: take ( u -- a-addr )  allocate throw ;  : give ( a-addr -- )  free throw ;

0 value a  0 value b  0 value c  0 value d  0 value room
: fill-up ( a-addr u -- )  0 do  i over i + c!  loop drop ;
: filled? ( a-addr u -- flag )  true -rot 0 do  dup i + c@ i $ff and = rot and swap  loop drop ;
: taken ( -- u )  room unused - ;
: take-four  20 take to a  20 take to b  20 take to c  20 take to d ;
: in-definition  [ unused 10 take to a drop ] 5 [ a give ] ;

\ Random calls, with each block filled with its own number.
create blocks  16 cells allot
create sizes  16 cells allot
variable seed
: random ( u1 -- u2 )  seed @ 25173 * 13849 + dup seed !  um* nip ;
: block ( n -- a-addr )  cells blocks + ;
: size ( n -- a-addr )  cells sizes + ;
: spoiled ( n u -- u )  0 -rot  over block @ swap bounds ?do  dup i c@ <> rot - negate swap  loop drop ;
: change ( n -- u )
  >r  r@ dup size @ spoiled
  3 random if  r@ block @ 60 random dup >r resize throw  r> swap r@ block !
    r@ over r@ size @ min spoiled rot + swap
  else  r@ block @ give  0 r@ block !  0  then
  r@ size !  r@ block @ r@ size @ r> fill ;
: churn ( -- u )
  blocks 16 cells erase  sizes 16 cells erase
  0  300 0 do  16 random change or  loop  16 0 do  i block @ give  loop ;
unused to room

t{ in-definition taken -> 5 0 }t
t{ here  1 take to a  here -  taken  a give taken -> 0 8 0 }t
t{ 0 take to a  0 take to b  a b -  a give b give  taken -> 4 0 }t
t{ -1 allocate nip  -4 allocate nip  -8 allocate nip  $8000 allocate nip  taken -> -59 -59 -59 -59 0 }t

\ All the room can be had, and then HERE cannot move.
t{ room 3 - allocate nip  room -4 and 4 - take to a  unused 4 u<  4 ' allot catch nip -> -59 true -8 }t
t{ a give taken -> 0 }t

\ Holes are used again, and merge with the one above, the one below, and the room after HERE.
t{ take-four  b give  20 take b -  taken -> 0 96 }t
t{ b give c give  44 take c -  c give -> 0 }t
t{ a give  68 take c -  taken -> 0 96 }t
t{ c give  8 take to a  8 take to b  taken  a give b give  d give taken -> 96 0 }t
t{ take-four  a give c give b give  68 take c -  c give d give  taken -> 0 0 }t

\ The smallest hole that fits is used, and a hole that is too small to be listed still merges.
t{ take-four  a give  c 8 resize 2drop  8 take c -  dup c + give  c give b give d give  taken -> 12 0 }t
t{ take-four  b give  16 take to b  b give  20 take to b  taken -> 96 }t
t{ b give  16 take to b  c give  24 take to c  taken  a give b give c give d give  taken -> 96 0 }t
t{ 60 take to a  0 take to b  40 take to c  0 take to d  a give c give  60 take a - -> 0 }t
t{ d give b give a give  taken -> 0 }t

\ FREE refuses what is not a block in use.
t{ take-four  b free b free  c free c free  b free -> 0 -60 0 -60 -60 }t
t{ a 20 erase  a 1+ free  a 8 + free  here free  -1 free  1 free  0 free -> -60 -60 -60 -60 -60 0 }t
t{ d free d free  a free a free  taken -> 0 -60 0 -60 0 }t
t{ take-four  c give  b 20 erase  c 4 - b !  b 4 + free  b free  a give d give  taken -> -60 0 0 }t
t{ 4 take to a  a 100 resize drop  a free  swap give  taken -> -60 0 }t

t{ 300 take to a  a 300 fill-up  20 take to b  a 300 resize -> a 0 }t
t{ a 100 resize  a 100 filled?  190 take to c  taken -> a 0 true 328 }t
t{ a 400 resize swap to a  a 100 filled? -> 0 true }t
t{ a -1 resize  a $8000 resize  a 100 filled? -> a -61 a -61 true }t
t{ b give  b 10 resize  here 10 resize -> b -61 here -61 }t
t{ a 0 resize  a give c give  taken -> a 0 0 }t
t{ 0 10 resize  taken rot give -> 0 16 }t
\ The lowest block can grow into more than half of the room.
t{ room 2/ take to a  a 300 fill-up  a room 20 - resize swap to a  a 300 filled? -> 0 true }t
t{ a give taken -> 0 }t

t{ churn taken -> 0 0 }t
