\ The words that no standard has, but that programs take for granted.
require everyday
require locals
require double
require string
require tali

: thrown ( "ccc<tilde>" -- n )  [char] ~ parse ['] evaluate catch  dup if nip nip then ;

t{ cell -cell  6 cell-  5 2+  5 2-  noop -> 2 -2 4 7 3 }t
t{ 1 2 <=  2 2 <=  3 2 <=  -1 1 <= -> true true false true }t
t{ 1 2 >=  2 2 >=  3 2 >=  -1 1 >= -> false true true false }t
t{ -1 1 u<=  1 1 u<=  -1 1 u>=  0 1 u>= -> false true true false }t
t{ -1 0<=  0 0<=  1 0<=  -1 0>=  0 0>= -> true true false false true }t
t{ 1 2 3 3dup 3drop  4 5 6 7 2nip  1 9 5 under+ -> 1 2 3 6 7 6 9 }t
t{ -9 sgn 0 sgn 9 sgn  -1 1 umin  -1 1 umax -> -1 0 1 1 -1 }t
t{ 0 not 5 not  1 1 3 between  3 1 3 between  4 1 3 between -> true false true true false }t
variable flag
t{ flag on flag @  flag off flag @ -> true 0 }t

create text 20 allot
t{ s" abc" text place  s" de" text +place  text count s" abcde" compare -> 0 }t
t{ text count 1 /string text place  text count s" bcde" compare -> 0 }t
t{ s" a,b" char , scan nip  s" ab" char , scan nip  s" ,,b" char , skip nip  s" ,," char , skip nip -> 2 0 1 0 }t
t{ s"   ab " -leading nip  char a toupper  char { toupper  char Z toupper -> 3 65 123 90 }t
t{ s" abc" s" ab" string-prefix?  s" a" s" ab" string-prefix?  s" abc" s" b" string-prefix? -> true false false }t
create laid ," hi"  s" you" string,  s" x" s,  s" yz" mem,  1 2 2,
t{ laid count s" hi" compare  laid 3 + c@  laid 7 + count swap c@  laid 9 + c@  laid 11 + 2@ -> 0 3 1 120 121 1 2 }t
t{ parse-word four nip  -12 (.) s" -12" compare -> 4 0 }t
t{ 255 ' (.) 16 base-execute s" FF" compare  base @ -> 0 10 }t
t{ #bell #tab #lf #cr -> 7 9 10 13 }t
#! /usr/bin/env a-forth
0 enum zero enum one drop  ' + alias plus
t{ zero one plus -> 1 }t

: sign-of  0< if -1 else 1 endif ;
: dropped  1 >r 2 >r rdrop r>  3 4 2>r 2rdrop ;
: early  ?exit 7 ;
: folded  [ 3 4 * ]l ;
: count-down  dup if 1- myself then ;
t{ -5 sign-of dropped  0 early  1 early  folded  5 count-down -> -1 1 7 12 0 }t

: absolute,  ]] dup 0< if negate then 2 * 70000. drop + [[ ; immediate
: twice-as-far  absolute, ;
t{ -3 twice-as-far -> 4470 }t
t{ thrown : bad ]] no-such-word [[ ;~ -> -13 }t

: adder  [: + ;] ;
: nested  1 [: 2 [: 3 ;] execute ;] execute 4 ;
: within-loop  0  4 0 do  i [: 3 0 do  i 2 = if leave then  2*  loop ;] execute +  loop ;
: anonymous  [: dup 2 < if exit then  dup 1- recurse swap 2 - recurse + ;] execute ;
: both { a b -- }  a [: { c } c c * ;] execute  b + a + ;
t{ 1 2 adder execute  nested  within-loop  10 anonymous  3 4 both -> 3 1 2 3 4 24 55 16 }t
t{ thrown : bad { a } [: a ;] ;~  thrown : bad [: ;~  thrown : bad [: if ;] ;~  thrown : bad 1 2 ;] ;~ -> -13 -22 -22 -22 }t

: old { a b | c -- d }  a b - to c  c ;
: commented { a \ the first
  b \ c -- }  a b c ;
t{ 5 3 old  1 2 commented -> 2 1 2 0 }t
t{ thrown : bad { d: a } ;~ -> -32 }t
: two {: a b :}  a b + a b * {: sum product | spare :}  a b sum product spare ;
: mixed locals| a b |  7 8 {: c d :}  a 0= if exit then  5 6 locals| e f |  a b c d e f ;
t{ 2 5 two -> 2 5 7 10 0 }t
t{ 1 2 mixed  1 0 mixed -> 2 1 7 8 6 5 }t
t{ thrown : bad {: a :} 1 >r {: b :} ;~ -> -22 }t

: guard,  postpone abort" ;
: text,  postpone s" ;
: guarded  [ guard, bad" ]  [ text, four" ] nip ;
t{ 0 guarded  1 ' guarded catch nip  text, abc" nip -> 4 -2 3 }t

t{ [ifdef] dup 1 [else] 2 [then]  [ifundef] dup 3 [else] 4 [then] -> 1 4 }t
t{ 0 [if] [IFDEF] dup 1 [then] [ifundef] dup [else] 2 [then] [else] 3 [then] -> 3 }t

: five  5 ; never-native allow-native
: either  if 1 else 2 then ; allow-native
: both-kinds  five 0 either ;
t{ both-kinds -> 5 2 }t
