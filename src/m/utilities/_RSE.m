%RSE ; Finds a text in routines
 NEW %ZD,%ZF,%ZR,%ZRSET
 WRITE !,"Routine Search for Every occurrence",!
 DO ^%RSEL
 QUIT:'%ZR
 READ !,"Find string: ",%ZF
 QUIT:%ZF=""
 WRITE:%ZF?.E1C.E !,"The find string contains control characters"
 WRITE !,"Find all occurrences of:",!,">",%ZF,"<",!
 SET %ZD=$$DEVICE^%RSEL
 DO CALL
 CLOSE %ZD
 QUIT
 ;
CALL ; Finds %ZF in the routines of %ZR, and writes to the device %ZD
 NEW at,before,found,io,lines,name,parsed,routines
 IF $DATA(%ZR)<10 NEW %ZR DO ^%RSEL
 SET (found,parsed,routines)=0,name="",io=$IO
 USE $GET(%ZD,$PRINCIPAL)
 FOR  SET name=$ORDER(%ZR(name)) QUIT:name=""  DO
 . DO READ^%RSEL(name,.lines)
 . WRITE !,$$FILE^%RSEL(name),!
 . SET before=found,parsed=parsed+1
 . FOR at=1:1:lines IF lines(at)[%ZF WRITE lines(at),!,$$MARKS(lines(at)),! SET found=found+$LENGTH(lines(at),%ZF)-1
 . SET routines=routines+(found>before)
 WRITE !,"Total of ",$$COUNT^%RSEL(parsed,"routine")," parsed.",!
 WRITE $$COUNT^%RSEL(found,"occurrence")," found in ",$$COUNT^%RSEL(routines,"routine"),".",!
 USE io
 QUIT
 ;
MARKS(line) ; Carets under each place
 NEW at,marks
 SET marks="",at=1
 FOR  SET at=$FIND(line,%ZF,at) QUIT:'at  SET $EXTRACT(marks,at-$LENGTH(%ZF),at)=$TRANSLATE($JUSTIFY("",$LENGTH(%ZF))," ","^")
 QUIT marks
