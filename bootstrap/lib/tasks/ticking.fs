\ The clock that waiting tasks share, on a board that has the tick.

require tick

private
: clock@ ( -- u )  kernel.ticks shared@ ;
: spend-ms ( u -- )  drop  kernel.ticking c@ 0= if start-ticks then ;
