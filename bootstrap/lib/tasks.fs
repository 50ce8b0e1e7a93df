\ Tasks that take turns. KEY and MS let the others run, so they go on while the prompt is in use.

require common/devices
kernel.TASKS board-needs tasks need a ROM of more than 8 KiB
require core-ext
require facility

-285 message not for use in a task
-286 message too many tasks

\ A task is its number, its name, and the area for what it has on the stacks. kernel/tasks.s has the rest.
private
33 constant /task-head inlined
: own-number ( -- u )  kernel.task c@ $7f and ;
: task-field ( task c-addr1 -- c-addr2 )  swap c@ + ;
: status! ( u task -- )  kernel.task_status task-field c!  (link-tasks) ;
: status@ ( task -- u )  kernel.task_status task-field c@ ;
\ The kernel's tables keep the two halves of a cell apart.
: halves! ( x u c-addr1 c-addr2 -- )  third + >r  + over swap c!  high-byte r> c! ;
: vacant-number ( -- u )
  kernel.MOST_TASKS 1 do  kernel.task_area_hi i + c@ 0= if  i unloop exit  then  loop  -286 throw ;

public
\ Define a task, which does nothing until it is started. There can be 15.
: task ( "name" -- )
  vacant-number  >in @ parse-name rot >in !  [ /task-head kernel.TASK_AREA + ] literal buffer:  latestxt execute >r
  dup r@ 1+ c!  r@ 2 + swap cmove  dup r@ c!  r> /task-head + swap kernel.task_area_lo kernel.task_area_hi halves! ;
\ Have a task run xt with empty stacks, in place of what it was doing. It ends when xt returns.
: launch ( xt task -- )
  dup c@ own-number = -285 throw-if  0 over status!  >r
  dup r@ c@ kernel.task_start_lo kernel.task_start_hi halves!
  1- r@ c@ kernel.task_return_lo kernel.task_return_hi halves!
  kernel.output @ r@ c@ kernel.task_output_lo kernel.task_output_hi halves!
  base @ r@ kernel.task_base task-field c!  kernel.TASK_AWAKE r> status! ;

optimize-none
\ Have a task run the rest of this definition, and return from it at once.
: activate ( task -- )  r> 1+ swap launch ;
\ Let each other task have a turn.
: pause ( -- )  (pause) ;
optimize-size

\ Put the task that is running to sleep, until WAKE. The task that has the prompt only pauses.
: stop ( -- )  own-number ?dup if  kernel.TASK_ASLEEP swap kernel.task_status + c!  (link-tasks)  then  (pause) ;
\ Let a task go on after STOP. An interrupt handler may do this.
: wake ( task -- )  dup status@ if  kernel.TASK_AWAKE swap status!  else  drop  then ;
\ End a task, wherever it has paused.
: kill ( task -- )  0 over status!  c@ own-number = if (pause) then ;
\ Has a task been started, and neither stopped nor ended?
: running? ( task -- flag )  status@ kernel.TASK_AWAKE = ;

\ Define a variable of which each task has its own. All start as 0.
: user ( "name" -- )
  kernel.MOST_TASKS cells dup create-in-ram  here swap dup allot 0 fill (data)  does> ( -- a-addr )  own-number cells + ;

\ Define a lock, which one task at a time can hold.
: lock ( "name" -- )  variable ;
private
\ A lock has the number of its holder, plus one. A task that has ended holds none.
: held-by-other? ( lock -- flag )  @ dup if  1- dup own-number <> swap kernel.task_status + c@ and  then ;
public
\ Let other tasks run until none holds a lock, and take it.
: acquire ( lock -- )  begin  (pause) dup held-by-other? 0= until  own-number 1+ swap ! ;
\ Give a lock back, if this task holds it.
: release ( lock -- )  dup held-by-other? if  drop  else  0 swap !  then ;

private
: .own-name ( -- )
  ." task " own-number dup kernel.task_area_lo + c@ swap kernel.task_area_hi + c@ 8 lshift or
  [ /task-head 1- ] literal - count type ;
s\" : .failure  .\" error \" . .\" in \" .own-name ;" kernel.STRIPPED 0<> and evaluate
s\" : .failure  .\" error: \" .own-name .\" : \" .cause ;" kernel.STRIPPED 0= and evaluate
: task-failed ( n -- )  dup 1+ if  kernel.console_put kernel.output !  decimal cr .failure cr  then ;
' task-failed kernel.task_failure_vector !

include tasks/waiting.fs
