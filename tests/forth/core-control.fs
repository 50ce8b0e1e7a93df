\ Control structures.
require core-ext

: choose  if 1 else 2 then ;
t{ 0 choose  1 choose  256 choose  -32768 choose -> 2 1 1 1 }t
: maybe  if 1 then ;
t{ 0 maybe  -1 maybe -> 1 }t
: constant-tests  0 if 1 then  256 if 2 then  true 0= if 3 then ;
t{ constant-tests -> 2 }t
: empty-arms  if else then ;
t{ 0 empty-arms 1 empty-arms -> }t
: joined  if 10 else 20 then + ;
t{ 1 true joined  1 false joined -> 11 21 }t
: joined-test  if 0< else 0= then if 1 else 2 then ;
t{ -1 true joined-test  -1 false joined-test  0 false joined-test -> 1 2 1 }t
: two-elses  if 1 else 2 else 3 then ;
t{ true two-elses  false two-elses -> 1 3 2 }t
: skipped  1 ahead 2 then 3 ;
t{ skipped -> 1 3 }t
: early  dup 0= if exit then 1+ ;
t{ 0 early  1 early -> 0 2 }t

: count-up  begin 1+ dup 300 = until ;
t{ 0 count-up -> 300 }t
: halves  begin dup while dup 2/ repeat ;
t{ 0 halves  4 halves -> 0  4 2 1 0 }t
: forever  begin 1+ dup 5 > if exit then again ;
t{ 0 forever -> 6 }t
: two-ways  begin dup 2 > while dup 5 < while 1+ repeat 100 else 200 then ;
t{ 1 two-ways  3 two-ways -> 1 200  5 100 }t

\ Bodies too long for a relative branch.
: steps ( u -- )  0 ?do  postpone 1+  loop ; immediate
: long-until  0 begin [ 50 ] steps dup 150 = until ;
: long-if  if [ 50 ] steps then ;
: long-do  0 3 0 do [ 50 ] steps loop ;
t{ long-until  0 true long-if  0 false long-if  long-do -> 150 50 0 150 }t

: indices  do i loop ;
t{ 3 0 indices -> 0 1 2 }t
t{ 1 -2 indices -> -2 -1 0 }t
t{ 257 254 indices -> 254 255 256 }t
t{ -32767 32766 indices -> 32766 32767 -32768 }t
t{ 0 -1 indices -> -1 }t
: passes  0 -rot do 1+ loop ;
t{ 256 0 passes  513 1 passes  7 7 passes -> 256 512 0 }t
: some-indices  ?do i loop 99 ;
t{ 5 5 some-indices  6 5 some-indices -> 99 5 99 }t
: some-passes  0 -rot ?do 1+ loop ;
t{ 256 0 some-passes  0 0 some-passes -> 256 0 }t

variable step
: stepping  step ! do i step @ +loop ;
t{ 6 0 2 stepping  5 0 2 stepping -> 0 2 4  0 2 4 }t
t{ 0 4 -2 stepping  0 3 -2 stepping -> 4 2 0  3 1 }t
t{ 4 4 -1 stepping -> 4 }t
t{ 0 0 $4000 stepping -> 0 $4000 $8000 $c000 }t
t{ 32767 -32768 32767 stepping -> -32768 -1 32766 }t
t{ -32768 32767 -32768 stepping -> 32767 -1 }t
: doubling  100 1 do i i +loop ;
t{ doubling -> 1 2 4 8 16 32 64 }t
: down  ?do i -1 +loop ;
t{ 0 0 down  -1 1 down -> 1 0 -1 }t

: grid  2 0 do  12 10 do  j i  loop  i  loop ;
t{ grid -> 0 10 0 11 0  1 10 1 11 1 }t
: calls-loop  2 0 do  i 7 5 indices i  loop ;
t{ calls-loop -> 0 5 6 0  1 5 6 1 }t
: with-return  3 0 do  i >r 10 r> +  loop ;
t{ with-return -> 10 11 12 }t
: leaves  10 0 do  dup i = if leave then  i 5 = if leave then  i swap  loop drop ;
t{ 0 leaves  2 leaves  9 leaves -> 0 1  0 1 2 3 4 }t
: leaves-both  5 0 ?do  i 2 = if leave then  5 0 ?do  i 1 = if leave then  j  2 +loop  loop ;
t{ leaves-both -> 0 0 0 1 1 1 }t
: search-grid  4 0 do  4 0 do  i j * 6 = if  i j unloop unloop exit  then  loop loop ;
: around-search  2 0 do  search-grid i  loop ;
t{ around-search -> 3 2 0  3 2 1 }t

: factorial  dup 1 > if dup 1- recurse * then ;
t{ 1 factorial  7 factorial -> 1 5040 }t
: tree  dup 0= if 1+ exit then  0 2 0 do  over 1- recurse +  loop nip ;
t{ 5 tree -> 32 }t
t{ 3 :noname dup if dup 1- recurse then ; execute -> 3 2 1 0 }t

: name-of  case  1 of 10 endof  256 of 20 endof  dup 100 + swap  endcase ;
t{ 1 name-of  256 name-of  0 name-of  257 name-of -> 10 20 100 357 }t
: no-choice  case endcase ;
t{ 1 2 no-choice -> 1 }t
: nested-case  case  1 of  case 2 of 12 endof 10 swap endcase  endof  nip 0 swap  endcase ;
t{ 2 1 nested-case  3 1 nested-case  2 2 nested-case -> 12 10 0 }t
: case-in-loop  5 0 do  i case  1 of 11 endof  3 of leave endof  endcase  loop ;
t{ case-in-loop -> 11 }t

\ Structures can be built from others.
: unless  postpone 0= postpone if ; immediate
: endif  [compile] then ; immediate
: inverted  unless 1 endif ;
t{ 0 inverted 5 inverted -> 1 }t

\ The index of the loop around may be either operand of DO.
: index-as-limit ( -- u )  0 4 1 do  i 0 do 1+ loop  loop ;
: index-as-start ( -- u )  0 4 1 do  5 i do 1+ loop  loop ;
: flag-as-start ( n -- u )  0 swap  2 swap 0= do 1+ loop ;
t{ index-as-limit index-as-start  0 flag-as-start 1 flag-as-start -> 6 9 3 2 }t
