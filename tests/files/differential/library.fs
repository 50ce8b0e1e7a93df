\ Words that the programs with data of their own may call.
: scatter ( addr u seed -- )  -rot bounds ?do  5 * 77 +  dup 2/ i c!  loop drop ;
: .digest ( addr u -- )  0 -rot bounds ?do  3 * i c@ +  loop . ;
: .maybe ( x true | false -- )  if . then ;
: exchange ( addr1 addr2 -- )  2dup @ swap @ rot ! swap ! ;
: d+! ( d addr -- )  dup >r 2@ d+ r> 2! ;
: drotate ( d u -- d )  {: lo hi n :}  lo n lshift hi 16 n - rshift or  hi n lshift lo 16 n - rshift or ;
