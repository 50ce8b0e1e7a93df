\ What `make hw` puts in the ROM of a real board.
\
\ bootstrap/default.fs lists the default modules, and `make hw FLAGS='--without MODULE'` leaves
\ one out. To add a module, require it by the name of its file in bootstrap/ or bootstrap/lib/.
\ Your own source comes last, as `include ../my/program.fs`, with the path taken from this folder.

require default
