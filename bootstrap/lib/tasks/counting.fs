\ The clock that waiting tasks share, on a board with no tick. Each adds the cycles that it counts off in its turn.

private
variable task-clock
16 constant ms-per-turn inlined
: clock@ ( -- u )  task-clock @ ;
: spend-ms ( u -- )
  dup ms-per-turn u< if  dup  else  drop ms-per-turn [ ms-per-turn kernel.TURN_MS - 0 max ] literal  then
  (ms) task-clock +! ;
