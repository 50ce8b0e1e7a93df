\ Files on an SD card with FAT16 or FAT32, as the driver of the File-Access and Block words.

require sd
require file

-283 message card has no FAT16 or FAT32
-284 message card needs repair

include fat/sectors.fs
include fat/volume.fs
include fat/chains.fs
include fat/names.fs
include fat/folders.fs
include fat/contents.fs
include fat/driver.fs
