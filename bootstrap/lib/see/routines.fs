\ The routines that have no header or are followed by data, in machine code or in threaded code.

private
\ An entry is a first address, how many more it covers, the kind of data and a name. The low two
\ bits of a kind are the size of the data, with 3 for a counted string. These are the kinds:
\    1  a byte           2  a cell             3  a string         4  the routine ends its caller
\    5  a byte less 256  6  a prefix           9  a variable      13  the distance of a branch
>rom here
  kernel.need_0 ,  kernel.TAKES kernel.NEED_SIZE * c,  0 c, s" (check)" dup c, bytes,
  kernel.inline_byte , 0 c,          1 c, s" (byte)"   dup c, bytes,
  kernel.inline_cell , 0 c,          2 c, s" (cell)"   dup c, bytes,
  kernel.inline_string , 0 c,        3 c, s" (string)" dup c, bytes,
  kernel.does_runtime , 0 c,         6 c, s" (does>)"  dup c, bytes,
  kernel.push_ay , 0 c,              0 c, s" (push)"   dup c, bytes,
  kernel.do , 0 c,                   0 c, s" (do)"     dup c, bytes,
  kernel.loop , 0 c,                 0 c, s" (loop)"   dup c, bytes,
  ' unset , 0 c,                     0 c, s" nothing"  dup c, bytes,
  kernel.zero_branch ,  kernel.branch kernel.zero_branch - c,  2 c, 0 c,
  ' implied-mode ,  ' bit-mode ' implied-mode - c,  4 c, 0 c,
  kernel.dolist , 0 c,               4 c, s" (thread)" dup c, bytes,
  kernel.thread_byte , 0 c,          1 c, 0 c,
  kernel.thread_minus , 0 c,         5 c, 0 c,
  kernel.thread_variable , 0 c,      9 c, 0 c,
  kernel.thread_fetch , 0 c,         9 c, s" @"        dup c, bytes,
  kernel.thread_cell , 0 c,          2 c, s" literal"  dup c, bytes,
  kernel.thread_string , 0 c,        3 c, s\" s\""     dup c, bytes,
  kernel.thread_loop , 0 c,         13 c, s" loop"     dup c, bytes,
  kernel.thread_zero_branch , 0 c,  13 c, s" 0branch"  dup c, bytes,
  kernel.thread_branch , 0 c,       13 c, s" branch"   dup c, bytes,
  kernel.thread_jump ,  kernel.thread_tail kernel.thread_jump - c,  2 c, s" jump" dup c, bytes,
  kernel.thread_call , 0 c,          2 c, 0 c,
  0 , 0 c,  0 c, 0 c,
>ram
optimize-if-roomy
\ The place of a routine's kind, which its name follows.
: routine-entry ( addr1 -- addr2 )
  literal begin  2dup @ - over cell+ c@ u>  over @ and while  4 + count +  repeat  nip 3 + ;
optimize-size
: data-kind ( xt -- u )  routine-entry c@ ;

\ Step over data of the kind u. x is what it stands for, or the address of a string.
: read-data ( addr1 u -- addr2 x )
  dup 3 = if  drop dup count + swap exit  then
  2dup 3 and + -rot  dup 2 and if  drop @ exit  then
  nip over 1- c@ swap  dup 13 = if  drop $80 xor 128 - over + exit  then
  dup 9 = kernel.near_variables and  swap 5 = -256 and + + ;
