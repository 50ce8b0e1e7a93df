\ Arithmetic, logic and comparison at the edges of a cell. Division rounds down.
require core-ext

32767 constant largest
-32768 constant least

t{ true false -> -1 0 }t
t{ 255 1 +  -1 1 +  largest 1 + -> 256 0 least }t
t{ 256 1 -  0 1 -  least 1 - -> 255 -1 largest }t
t{ 255 1+  -1 1+  256 1-  0 1- -> 256 0 255 -1 }t
t{ 0 negate  256 negate  least negate -> 0 -256 least }t
t{ 0 abs  -256 abs  largest abs  least abs -> 0 256 largest least }t
t{ least largest min  least largest max  -1 0 min  255 256 max -> least largest -1 256 }t
t{ 0 s>d  -1 s>d  least s>d  largest s>d -> 0 0 -1 -1 least -1 largest 0 }t

t{ $f0f0 $ff00 and  $f0f0 $ff00 or  $f0f0 $ff00 xor  $f0f0 invert -> $f000 $fff0 $0ff0 $0f0f }t
t{ $80 2*  least 2*  $100 2/  -1 2/  least 2/ -> $100 0 $80 -1 $c000 }t
t{ 1 0 lshift  1 8 lshift  1 15 lshift  -1 16 lshift  -1 256 lshift -> 1 256 least 0 0 }t
t{ -1 0 rshift  -1 8 rshift  -1 15 rshift  -1 16 rshift  -1 256 rshift -> -1 255 1 0 0 }t

t{ 0 0=  256 0=  1 0=  0 0<>  256 0<> -> true false false false true }t
t{ 0 0<  128 0<  -1 0<  least 0< -> false false true true }t
t{ 0 0>  128 0>  256 0>  largest 0>  least 0> -> false true true true false }t
t{ 1 1 =  1 257 =  256 257 =  1 257 <>  1 1 <> -> true false false true false }t
t{ least largest <  largest least <  least least <  -1 0 <  255 256 < -> true false false true true }t
t{ least largest >  largest least >  least 1 >  1 least > -> false true false true }t
t{ 0 -1 u<  -1 0 u<  largest least u<  5 5 u< -> true false true false }t
t{ 0 -1 u>  -1 0 u>  least largest u>  5 5 u> -> false true true false }t
t{ 1 1 3 within  3 1 3 within  0 1 3 within  1 1 1 within -> true false false false }t
t{ 0 -1 1 within  least largest -1 within  5 9 2 within  0 9 2 within -> true true false true }t

t{ 0 5 *  -3 7 *  -3 -7 *  256 256 *  255 257 * -> 0 -21 21 0 -1 }t
t{ -1 -1 um*  256 256 um*  0 -1 um* -> 1 $fffe 0 1 0 0 }t
t{ -1 -1 m*  least least m*  least largest m*  -1 1 m* -> 1 0 0 $4000 least $c000 -1 -1 }t

t{ 7 2 /mod  -7 2 /mod  7 -2 /mod  -7 -2 /mod -> 1 3  1 -4  -1 -4  -1 3 }t
t{ 7 2 /  -7 2 /  -6 2 /  0 -5 /  least 1 /  least least / -> 3 -4 -3 0 least 1 }t
t{ 7 2 mod  -7 2 mod  -6 2 mod  1 least mod  least largest mod -> 1 1 0 -32767 32766 }t
t{ 1 $fffe -1 um/mod  $fffe $fffe -1 um/mod  0 1 2 um/mod -> 0 -1  $fffd -1  0 least }t
t{ 7. 2 sm/rem  -7. 2 sm/rem  7. -2 sm/rem  -7. -2 sm/rem -> 1 3  -1 -3  1 -3  -1 3 }t
t{ 7. 2 fm/mod  -7. 2 fm/mod  7. -2 fm/mod  -7. -2 fm/mod -> 1 3  1 -4  -1 -4  -1 3 }t
t{ least least m* least sm/rem  least largest m* largest fm/mod -> 0 least 0 least }t
t{ 30000 30000 30000 */  -7 3 2 */  largest 2 4 */mod -> 30000 -11 2 16383 }t
t{ -1 -1 2 ud/mod  5. 10 ud/mod -> 1 -1 largest  5 0. }t

t{ -1 0 1. d+  -1. 1. d+ -> 0 1 0. }t
t{ 0. dnegate  0 1 dnegate  1. dnegate -> 0. 0 -1 -1. }t
t{ -70000. dabs  70000. dabs  0 least dabs -> 70000. 70000. 0 least }t

\ A flag that is still in the processor's status meets each kind of next word.
: flags  2dup < >r  2dup = 0= >r  u> invert  r> r> ;
t{ 1 2 flags  2 1 flags -> true true true  false true false }t
: flag-sum  0< swap 0= + ;
t{ 0 -1 flag-sum  1 -1 flag-sum  1 1 flag-sum -> -2 -1 0 }t
: flag-of-flag  < 0< 0= 0<> ;
t{ 1 2 flag-of-flag  2 1 flag-of-flag -> false true }t
: flag-kept  > dup if 7 then ;
t{ 2 1 flag-kept  1 2 flag-kept -> true 7 false }t
: flag-over  = over ;
t{ 9 1 1 flag-over -> 9 true 9 }t

\ UM/MOD undoes UM* for operands of every width.
variable dice
: roll-bits ( u -- x )  dice @ 31421 * 6927 + dup dice !  swap rshift ;
: undoes? ( u1 u2 -- flag )
  1 or  2dup 1 rshift 2>r  tuck um* r@ 0 d+ rot um/mod  2r> swap rot = >r = r> and ;
: all-undone? ( -- flag )  true  16 0 do  16 0 do  i roll-bits j roll-bits undoes? and  loop loop ;
t{ all-undone? -> true }t

\ Shifts by a byte and more, with counts that are not literals.
: doubled ( x1 u -- x2 )  0 ?do 2* loop ;
: halved ( x1 u -- x2 )  0 ?do 2/ $7fff and loop ;
: bad-shifts ( x -- u )
  0 swap  19 0 do
    dup i ['] lshift execute over i doubled <> rot + swap
    dup i ['] rshift execute over i halved <> rot + swap
  loop drop ;
t{ $b5a7 bad-shifts  -1 bad-shifts -> 0 0 }t
