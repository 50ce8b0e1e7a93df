\ A stand-in for WozMon, with its answers to the lines that store and run.

create line  128 allot
variable #line
: .digit  15 and dup 9 > 7 and + [char] 0 + emit ;
: .byte  dup 4 rshift .digit .digit ;
: number ( c-addr1 u1 -- x c-addr2 u2 )  0 0 2swap >number rot drop ;
: show ( addr -- )  dup 8 rshift .byte dup .byte ." : " c@ .byte ;
: store ( addr c-addr u -- )
  begin  1 /string dup 0> while  over c@ bl <> if  number 2>r over c! 1+ 2r>  then  repeat  2drop drop ;
: obey  cr line #line @ number  2 pick show  over c@ [char] R = if  2drop execute  else  store cr  then ;
: take ( char -- )
  dup emit  dup 27 = if  drop ." \" cr  0 #line ! exit  then
  dup 13 = if  drop obey  0 #line ! exit  then  line #line @ + c!  1 #line +! ;
\ Now and then it takes a character twice, as Ben Eater's BIOS does on a noisy board.
variable #keys
: monitor  hex begin  key  1 #keys +!  #keys @ 9001 mod 0= if dup take then  take  again ;
