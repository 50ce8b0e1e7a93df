; The Commodore 64: its KERNAL's calls and variables, its chips, and what Kiln leaves free.

PROCESSOR_PORT  = $01
KERNAL_AND_IO   = $36   ; in that port: RAM in place of BASIC
ALL_ROMS        = $37

SCREEN_LINE     = $d1
CURSOR_COLUMN   = $d3
QUOTE_MODE      = $d4
LAST_DEVICE     = $ba
BYTE_TO_SEND    = $94   ; not 0 while the serial bus has one held back
COLOUR_LINE     = $f3
TEXT_COLOUR     = $0286
BRK_VECTOR      = $0316
NMI_VECTOR      = $0318

SPRITE_SHAPES   = $0800 ; 512 bytes beside the text screen, free once the loader has run

VIC_CONTROL_1   = $d011
RASTER          = $d012
SPRITE_ENABLE   = $d015
VIC_CONTROL_2   = $d016
VIC_MEMORY      = $d018
BACKGROUND      = $d021
COLOUR_RAM      = $d800
SID             = $d400
SID_REGISTERS   = 25
CIA2_PORT_A     = $dd00

CINT            = $ff81
IOINIT          = $ff84
RAMTAS          = $ff87
RESTOR          = $ff8a
READST          = $ffb7
SETLFS          = $ffba
SETNAM          = $ffbd
OPEN            = $ffc0
CLOSE           = $ffc3
CHKIN           = $ffc6
CHKOUT          = $ffc9
CLRCHN          = $ffcc
CHRIN           = $ffcf
CHROUT          = $ffd2
GETIN           = $ffe4
CLALL           = $ffe7
PLOT            = $fff0

COLUMNS         = 40
ROWS            = 25
LOCK_CASE       = $08
LOWER_CASE      = $0e
CLEAR_SCREEN    = $93
CURSOR_LEFT     = $9d
