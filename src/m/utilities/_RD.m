%RD ; Lists routines
SRC NEW found,pattern
 WRITE !,"Routine directory"
 FOR  READ !,"Routine: ",pattern,! QUIT:pattern=""  DO SHOW(pattern)
 QUIT
 ;
OBJ GOTO SRC
 ;
LIB WRITE !,"Routine directory",!
 DO SHOW("%*")
 QUIT
 ;
SHOW(pattern) ;
 NEW %ZR,%ZRSET
 DO SILENT^%RSEL(pattern),LIST^%RSEL(.%ZR)
 WRITE:$X ! WRITE "Total of ",$$COUNT^%RSEL(%ZR,"routine"),".",!
 QUIT
