\ The String word set.
require string

: thrown ( "ccc<tilde>" -- n )  [char] ~ parse ['] evaluate catch  dup if nip nip then ;

create buffer  600 allot
: empty  pad 0 ;
: is? ( c-addr u "ccc<quote>" -- flag )  [char] " parse compare 0= ;

t{ buffer 4 char x fill  buffer 1+ 2 blank  buffer 0 blank  buffer 4 is? x  x" -> true }t
t{ s"  a b  " -trailing is?  a b"  s"    " -trailing nip  empty -trailing -> true 0 empty }t
t{ s\" a\t" -trailing nip -> 2 }t

t{ s" abc" s" abc" compare  s" abc" s" abd" compare  s" b" s" abc" compare -> 0 -1 1 }t
t{ s" ab" s" abc" compare  s" abc" s" ab" compare  s" A" s" a" compare -> -1 1 -1 }t
t{ empty empty compare  empty s" a" compare  s\" \xff" s\" \x01" compare -> 0 -1 1 }t
t{ buffer 600 blank  buffer 300 buffer 300 + 300 compare -> 0 }t
t{ 0 buffer 599 + c!  buffer 300 buffer 300 + 300 compare  buffer 256 buffer 343 + 256 compare -> 1 0 }t

: text  s" aabaabc" ;
t{ text s" aabc" search  text s" a" search -> text 3 /string true  text true }t
t{ text s" c" search  text text search  text empty search -> text 6 /string true  text true  text true }t
t{ text s" cd" search  text s" aabaabcd" search  text s" B" search -> text 0  text 0  text 0 }t
t{ empty empty search  empty s" a" search -> empty true  empty false }t

: escaped  buffer unescape ;
t{ s" %a%%b" escaped is? %%a%%%%b"  s" a" escaped is? a"  empty escaped -> true true buffer 0 }t

: expanded ( c-addr1 u1 -- n c-addr2 u2 )  buffer 40 substitute -rot ;
s" world" s" who" replaces
empty s" none" replaces
t{ s" hello, %WHO%%none%!" expanded is? hello, world!" -> 2 true }t
t{ s" 1%% %what% 2%" expanded is? 1% %what% 2%"  s" %who" expanded is? %who" -> 0 true 0 true }t
t{ s" %a-name-that-is-far-too-long-to-be-one%" expanded nip  empty expanded -> 0 39 0 buffer 0 }t
s" %who% is a longer text" s" Who" replaces
t{ s" %who%" expanded is? %who% is a longer text" -> 1 true }t
s" ab" s" who" replaces

\ Nothing is written past the buffer, or over the source.
t{ s" %who%c" buffer 3 substitute -> buffer 3 1 }t
t{ buffer 9 blank  s" c%who%%who%" buffer 2 substitute nip nip  buffer 2 + c@ -> -78 bl }t
t{ s" %who%" escaped 2dup substitute nip nip  buffer 7 is? %%who%%" -> -78 true }t
t{ buffer 7 buffer 6 + 20 substitute nip nip  buffer 7 buffer 7 + 20 substitute nip -> -78 buffer 7 + 0 }t

\ REPLACES takes its room from the heap, and uses it again.
create table  1 ,  s" x" s" amid-data" replaces  2 ,
: amid-code  3 [ s" y" s" amid-code" replaces ] 4 + ;
t{ table 2@ amid-code  s" %amid-data%%amid-code%" expanded is? xy" -> 2 1 7 2 true }t
: often  50 0 do  s" z" s" amid-code" replaces  loop ;
t{ unused often unused - -> 0 }t
t{ thrown text empty replaces~  thrown text buffer 32 replaces~ -> -16 -19 }t
t{ thrown buffer 32767 s" who" replaces~  thrown buffer -1 s" who" replaces~ -> -61 -61 }t
t{ thrown buffer 32767 s" new" replaces~  s" %who%%new%" expanded is? ab%new%" -> -59 1 true }t

\ Strings that are longer than a page.
600 buffer: long-one  600 buffer: long-two
t{ long-one 600 blank  long-two 600 blank  long-one 600 long-two 600 compare -> 0 }t
t{ long-one 599 long-two 600 compare  long-one 600 long-two 344 compare -> -1 1 }t
t{ 200 long-one 520 + c!  long-one 521 long-two 600 compare  long-two 600 long-one 521 compare -> 1 -1 }t
t{ long-one 600 long-one 250 + 300 search -> long-one 250 + 350 true }t
