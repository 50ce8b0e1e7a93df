\ The words of ../differential/prelude.fs, with data that may lie anywhere. The random words step
\ from one piece of the data into the next, so the pieces are parts of one table. They may also compute
\ with an address, so the table starts a page, and only its high byte is unknown.
defer hook  0 value v  0 value u
create room 1501 allot  room 255 + -256 and constant world
