\ The words of Tali Forth 2 that no standard word set has.
require tali

: thrown ( "ccc<tilde>" -- n )  [char] ~ parse ['] evaluate catch  dup if nip nip then ;

: newest 1 ;
t{ latestnt name>string s" newest" compare  latestnt name>int -> 0 ' newest }t
t{ latestnt  :noname ; drop  latestnt - -> 0 }t
t{ ' dup int>name  ' newest int>name  ' dup 1+ int>name -> s" dup" find-name  latestnt 0 }t

t{ char 0 digit?  char 9 digit?  char : digit?  char a digit? -> 0 true  9 true  58 0  97 0 }t
t{ hex char f digit?  char F digit?  char g digit? decimal -> 15 true  15 true  103 0 }t

t{ s" 123" number  s" -123." number  s" $ff" number  s" 'a'" number  pad 0 number -> 123 -123. 255 97 0 }t
t{ thrown s" 12x" number~  thrown s" -" number~  thrown s" dup" number~ -> -13 -13 -13 }t

variable sent
: note  sent ! ;
: noted ( xt -- char )  output @ >r  ['] note output !  execute  r> output !  sent @ ;
t{ ' bell noted  ' space noted -> 7 32 }t
: typed  input @ >r  ['] bl input !  key  r> input ! ;
t{ typed -> 32 }t

\ The words that print without EMIT heed OUTPUT too.
variable sent
: count-sent ( char -- )  drop 1 sent +! ;
: sent-by ( i*x xt -- u )  0 sent !  output @ >r  ['] count-sent output !  execute  r> output !  sent @ ;
t{ ' space sent-by  ' cr sent-by 0> -> 1 true }t
t{ 0 ' spaces sent-by  -1 ' spaces sent-by  $8000 ' spaces sent-by -> 0 0 0 }t
t{ 3 ' spaces sent-by  256 ' spaces sent-by  515 ' spaces sent-by -> 3 256 515 }t
t{ s" abc" ' type sent-by  pad 0 ' type sent-by -> 3 0 }t
