%FL ; Lists the first line of routines, and the comments that follow it
 NEW %ZR,%ZRSET,at,device,lines,name,total
 WRITE !,"First Line Lister",!
 DO ^%RSEL
 QUIT:'%ZR
 SET device=$$DEVICE^%RSEL,name="",total=0
 USE device
 WRITE !,"Routine First Line Lister Utility",!,"Fieldmark ",$ZDATE($HOROLOG,"DD-MON-YEAR 24:60:SS"),!
 FOR  SET name=$ORDER(%ZR(name)) QUIT:name=""  DO
 . DO READ^%RSEL(name,.lines)
 . WRITE name,!
 . FOR at=1:1:lines QUIT:at>1&'$$ISCOMMENT(lines(at))  WRITE lines(at),! SET total=total+1
 . WRITE !
 WRITE !!,"Total of ",$$COUNT^%RSEL(total,"line")," in ",$$COUNT^%RSEL(%ZR,"routine"),".",!
 CLOSE device
 QUIT
 ;
ISCOMMENT(line) QUIT $TRANSLATE(line,$CHAR(9)," ")?.1"%".AN." "1";".E
