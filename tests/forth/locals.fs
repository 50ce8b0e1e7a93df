\ The Locals word set.
require locals
require double

: thrown ( "ccc<tilde>" -- n )  [char] ~ parse ['] evaluate catch  dup if nip nip then ;

: braces {: a b c :}  c b a ;
: bars locals| a b c |  a b c ;
t{ 1 2 3 braces  1 2 3 bars -> 3 2 1 3 2 1 }t
: spare {: a | b c -- d | e :}  b c  a 1+ to b  -300 to c  a b c ;
t{ 5 spare -> 0 0 5 6 -300 }t
: none {: :} locals| | {: -- x :} 7 ;
t{ none -> 7 }t
: lines {: a
  b | c --
  the-comment-may-have-words-that-are-too-long-for-a-name :}  a b - to c c ;
t{ 9 4 lines -> 5 }t
: local  parse-name (local) ; immediate
: end-locals  0 0 (local) ; immediate
: one-by-one  local a local b end-locals  a b ;
t{ 1 2 one-by-one -> 2 1 }t

\ A local hides words and numbers, in any case, until the definition ends.
: hides {: dup 10 Mixed :}  mIXED 10 dup ;
t{ 1 2 3 hides  4 dup 10 -> 3 2 1 4 4 10 }t
0 value single  0. 2value double
: stores {: a :}  a to single  a a to double  1 to a a ;
t{ 6 stores single double -> 1 6 6 6 }t

\ The frame goes at every way out, and is found past loops and the return stack.
: early {: a :}  a if 1 exit then  a 2 ;
t{ 5 early  0 early -> 1 0 2 }t
: looped {: n | sum :}  9 0 do  i n = if  sum unloop exit  then  i >r sum r> + to sum  loop -1 ;
t{ 4 looped  20 looped -> 6 -1 }t
: fib {: n :}  n 2 < if n exit then  n 1- recurse  n 2 - recurse + ;
t{ 12 fib -> 144 }t
: fails {: a b :}  a throw b ;
: survives {: a :}  a 8 ['] fails catch  dup if nip nip then  a ;
t{ 3 survives  0 survives -> 3 3 8 0 0 }t
: scaler {: n :}  create n ,  does> {: x addr :}  x addr @ * ;
3 scaler triple
t{ 5 triple -> 15 }t
t{ 1 2 :noname {: a b :} b a ; execute -> 2 1 }t

: most {: a b c d e f g h i j k l m n o p q r s t u v w x :}  x m a  0 to x x w ;
t{ 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16 17 18 19 20 21 22 23 24 most -> 24 13 1 0 23 }t
t{ s" #locals" environment? -> 24 true }t
t{ thrown : x {: a b c d e f g h i j k l m n o p q r s t u v w x y :} ;~ -> -260 }t
\ The names share a buffer, which holds sixteen of sixteen characters.
: named ( u n -- )  0 do  pad over [char] a i + fill  pad over (local)  loop  drop 0 0 (local) ;
t{ thrown : fits [ 16 16 named ] ;~  thrown : x [ 17 16 named ] ;~ -> 0 -260 }t
t{ thrown : longest [ 31 1 named ] ;~  thrown : x [ 32 1 named ] ;~ -> 0 -19 }t

: twice {: a :} a a {: b :} locals| | a b - + ;
t{ 5 twice -> 5 }t
t{ thrown : x if {: a :} then ;~  thrown : x 1 0 do locals| a | loop ;~ -> -22 -22 }t
t{ thrown : x local a ;~  thrown : x local a a~  thrown local a~ -> -22 -22 -22 }t
t{ thrown : x {: a b~  thrown : x locals| a~ -> -16 -16 }t
t{ thrown {: a :}~  thrown : x {: a :} [ a~  thrown : x {: a :} [ 1 to a~ -> -14 -14 -14 }t
t{ thrown : x {: gone :} does> gone ;~  thrown gone~ -> -13 -13 }t
uf-strip @  false uf-strip !
: needs-two {: a b :}  a b ;
: endless {: a :}  a recurse a ;
uf-strip !
t{ thrown 1 needs-two~ -> -4 }t
t{ thrown 1 endless~ -> -5 }t
: afterwards {: b a :}  a b ;
t{ 1 2 afterwards -> 2 1 }t
