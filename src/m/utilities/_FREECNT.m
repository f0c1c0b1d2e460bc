%FREECNT ; GT.M's database files have a fixed number of blocks. Fieldmark's store grows as it needs to.
 NEW free,total
 SET free=$VIEW("FREEBLOCKS","DEFAULT"),total=$VIEW("TOTALBLOCKS","DEFAULT")
 WRITE "Region",?16,"Free",?30,"Total",?44,"Blocks of 4096 bytes on the disk of",!
 WRITE "DEFAULT",?16,free,?30,total,?44,$VIEW("GVFILE","DEFAULT"),!
 QUIT
