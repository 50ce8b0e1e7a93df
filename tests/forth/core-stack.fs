\ The data stack and the return stack, interpreted and compiled.
require core-ext

t{ 1 2 drop -> 1 }t
t{ $1234 dup -> $1234 $1234 }t
t{ $100 $2ff swap -> $2ff $100 }t
t{ $100 $2ff over -> $100 $2ff $100 }t
t{ $101 $202 $303 rot -> $202 $303 $101 }t
t{ $101 $202 $303 -rot -> $303 $101 $202 }t
t{ $101 $202 nip -> $202 }t
t{ $101 $202 tuck -> $202 $101 $202 }t
t{ 1 2 3 2drop -> 1 }t
t{ $101 $202 2dup -> $101 $202 $101 $202 }t
t{ 1 2 3 4 2swap -> 3 4 1 2 }t
t{ 1 2 3 4 2over -> 1 2 3 4 1 2 }t
t{ 0 ?dup  1 ?dup  256 ?dup  -32768 ?dup -> 0 1 1 256 256 -32768 -32768 }t
t{ depth  7 depth -> 0 7 2 }t
t{ 5 6 7 0 pick -> 5 6 7 7 }t
t{ 5 6 7 2 pick -> 5 6 7 5 }t
t{ 5 6 7 0 roll -> 5 6 7 }t
t{ 5 6 7 1 roll -> 5 7 6 }t
t{ 4 5 6 7 3 roll -> 5 6 7 4 }t

\ The compiler holds literals and copies back, so each word meets each kind of operand.
: copies  dup over 2dup ;
t{ 300 copies -> 300 300 300 300 300 }t
: mixed  1 over 2 over 3 pick ;
t{ 900 mixed -> 900 1 900 2 900 1 }t
: literals  1 2 2dup swap over rot tuck nip 2drop ;
t{ literals -> 1 2 1 }t
: picks  0 pick 2 pick 4 pick 6 pick 8 pick ;
t{ 1 2 3 4 5 picks -> 1 2 3 4 5 5 4 3 2 1 }t
: pick-literals  10 20 1 pick 3 pick ;
t{ 9 pick-literals -> 9 10 20 10 9 }t
: any-pick  pick ;
t{ 7 8 9 2 any-pick -> 7 8 9 7 }t

\ The stack holds at least 48 cells.
: fill-stack  0 ?do i loop ;
: sum-stack  0 swap 0 ?do + loop ;
t{ 45 fill-stack 44 pick 46 sum-stack -> 990 }t
t{ 40 fill-stack 39 roll drop 39 sum-stack -> 780 }t

: via-return  >r 1 r@ r> ;
t{ $1234 via-return -> 1 $1234 $1234 }t
: reverse  >r >r r@ r> r> ;
t{ 1 2 reverse -> 1 1 2 }t
: pair  2>r 0 2r@ 2r> ;
t{ $102 $304 pair -> 0 $102 $304 $102 $304 }t
: pair-order  2>r r> r> ;
t{ 1 2 pair-order -> 2 1 }t
: order-pair  >r >r 2r> ;
t{ 1 2 order-pair -> 2 1 }t
: literal-return  $1234 >r $5678 r> ;
t{ literal-return -> $5678 $1234 }t
: nested-return  via-return pair ;
t{ 5 nested-return -> 1 0 5 5 5 5 }t

\ ROLL reaches the bottom of a deep stack.
: roll-deepest ( -- x1 x2 )  40 0 do i loop  39 roll  39 roll  2>r  38 0 do drop loop  2r> ;
t{ roll-deepest -> 0 1 }t
