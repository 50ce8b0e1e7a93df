\ Steering the screen of a machine that has its own.

private
: place-cursor ( u1 u2 -- )  (at-xy) ; inlined
: clear-screen ( -- )  kernel.CLEAR_SCREEN emit ; inlined
