\ Tasks. `check` prints a number for each thing that it tries, and tasks.rs has what they must be.

require tasks  require locals  require exception

task first  task second  task third
user own  lock door
variable rounds  variable total  variable inside  variable clashes

: finish ( task -- )  begin  dup running? while  pause  repeat drop ;
: sum-to {: n | sum -- n :}  n 0 do  3 0 do  pause j sum + to sum  loop  loop  sum ;
: keeps-its-stacks ( -- )
  first activate  1 2 3  4 >r  10 sum-to + + + r> +  total +! ;
: fails-and-catches ( -- )  pause 7 throw ;
: catches ( -- )  5 ['] fails-and-catches catch + total +! ;
: stacks ( -- )
  0 total !  keeps-its-stacks  ['] catches second launch  9 8  20 sum-to . . .  first finish second finish  total ? ;

: own-things ( -- )  first activate  hex 5 own !  pause pause  own @ total !  base @ total +! ;
: variables ( -- )  3 own !  own-things pause  own ? base ?  first finish total ? ;

: visit ( -- )  5 0 do  door acquire  inside @ clashes +!  1 inside !  pause pause  0 inside !  door release  loop ;
: dies-holding ( -- )  door acquire ;
: locks ( -- )
  ['] dies-holding third launch pause  ['] visit first launch  ['] visit second launch  visit
  first finish second finish  clashes ? ;

: sleeper ( -- )  begin  1 rounds +! stop  again ;
: sleeping ( -- )
  0 rounds !  ['] sleeper first launch  pause pause rounds ?  first running? .
  first wake pause rounds ?  first kill first wake pause rounds ? ;

: deep ( n -- n )  dup if  dup 1- recurse +  else  pause  then ;
: goes-deep ( -- )  200 deep total ! ;
: recursion ( -- )  ['] goes-deep first launch  200 deep .  first finish total ? ;

: check ( -- )  stacks variables locks sleeping recursion ;
