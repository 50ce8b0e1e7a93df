\ What the optional word sets print, and how their errors read.
-2147483648. d. 0. d. -1. ud. 5. 4 d.r -5. 1 d.r -1. 12 ud.r
variable v -7 v ! v ? 1 -2 .s 2drop
s\" \x00\x1f ~\x7f\xffabcdefghijklm" $1000 swap move
$1000 19 dump
hex 1000 10 dump decimal
$1000 0 dump
order vocabulary extra extra definitions : a ; : b ; order words
get-order wordlist swap 1+ set-order order only definitions
0 [if] 1 .
2 . [else] 3 . [then]
: long {: a
b :} a b - ; 5 3 long .
previous
17 set-order
0 set-current
forget dup
forget no-such-word
s" 0 [if]" evaluate
: x {: a :} if {: b :} then ;
: x {: a b c d e f g h i j k l m n o p q r s t u v w x y z :} ;
-1 allocate throw
pad free throw
pad 1 resize throw
s" ab" pad 1 substitute throw
s" 12x" number
time&date
