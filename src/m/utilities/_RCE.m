%RCE ; Replaces a text in routines
 NEW %ZC,%ZD,%ZF,%ZN,%ZR,%ZRSET
 WRITE !,"Routine Change Every occurrence",!
 DO ^%RSEL
 QUIT:'%ZR
 READ !,"Old string: ",%ZF
 QUIT:%ZF=""
 WRITE:%ZF?.E1C.E !,"The find string contains control characters"
 READ !,"New string: ",%ZN
 QUIT:$ZEOF
 WRITE !,"Replace all occurrences of:",!,">",%ZF,"<",!,"With",!,">",%ZN,"<",!
 READ !,"Show changed lines <Yes>?: ",%ZC
 SET %ZC="Yy"[$EXTRACT(%ZC),%ZD=$SELECT(%ZC:$$DEVICE^%RSEL,1:$PRINCIPAL)
 DO CALL
 CLOSE %ZD
 QUIT
 ;
CALL ; Replaces %ZF with %ZN in the routines of %ZR. If %ZC is true, shows each change on the device %ZD.
 NEW at,before,changed,io,lines,name,parsed,routines
 IF $DATA(%ZR)<10 NEW %ZR DO ^%RSEL
 SET (changed,parsed,routines)=0,name="",io=$IO
 USE $GET(%ZD,$PRINCIPAL)
 FOR  SET name=$ORDER(%ZR(name)) QUIT:name=""  DO
 . DO READ^%RSEL(name,.lines)
 . WRITE !,$SELECT($GET(%ZC):$$FILE^%RSEL(name),1:name)
 . SET before=changed,parsed=parsed+1
 . IF %ZF'="" FOR at=1:1:lines DO:lines(at)[%ZF CHANGE
 . IF changed>before SET routines=routines+1 DO SAVE($$FILE^%RSEL(name))
 WRITE !!,"Total of ",$$COUNT^%RSEL(parsed,"routine")," parsed.",!
 WRITE $$COUNT^%RSEL(changed,"occurrence")," changed in ",$$COUNT^%RSEL(routines,"routine"),".",!
 USE io
 QUIT
 ;
CHANGE NEW new,piece
 SET new=$PIECE(lines(at),%ZF)
 FOR piece=2:1:$LENGTH(lines(at),%ZF) SET new=new_%ZN_$PIECE(lines(at),%ZF,piece),changed=changed+1
 WRITE:$GET(%ZC) !,"Was: ",lines(at),!,"Now: ",new
 SET lines(at)=new
 QUIT
 ;
SAVE(file) ; The old file stays whole until the new one is
 NEW at,io,temporary
 SET io=$IO,temporary=file_"."_$JOB
 OPEN temporary:(NEWVERSION:STREAM:NOWRAP:CHSET="M") USE temporary
 FOR at=1:1:lines WRITE lines(at),!
 CLOSE temporary:RENAME=file USE io
 QUIT
