%RO ; Writes routines to one file, for %RI
 NEW %ZR
 WRITE !,"Routine Output - Save selected routines into RO file.",!
 DO ^%RSEL
CALL ; For the routines in %ZR
 NEW answer,at,device,io,label,line,lines,name,total
 IF '$GET(%ZR) WRITE !,"No routines selected",! QUIT
 SET io=$IO,device=$$DEVICE^%RSEL(),name="",total=0
 READ !,"Header Label: ",label,!,"Strip comments <No>?: ",answer,!
 USE device WRITE $SELECT(label="":"%RO Routine Output Utility",1:label),!,"GT.M ",$ZDATE($HOROLOG,"DD-MON-YEAR 24:60:SS"),!
 FOR  SET name=$ORDER(%ZR(name)) QUIT:name=""  DO
 . DO READ^%RSEL(name,.lines) WRITE name,!
 . FOR at=1:1:lines DO
 . . SET line=$ZTRANSLATE(lines(at),$CHAR(13)) SET:"Yy"[$EXTRACT(answer_"N")&(at>2) line=$$BARE(line)
 . . WRITE $SELECT(line="":" ",1:line),! SET total=total+1
 . WRITE !
 WRITE !!
 CLOSE:device'=$PRINCIPAL device
 USE io DO LIST^%RSEL(.%ZR)
 WRITE !!,"Total of ",$$COUNT^%RSEL(total,"line")," in ",$$COUNT^%RSEL(%ZR,"routine"),".",!
 QUIT
 ;
BARE(line) ; Without its comment, unless that starts with ;; and so may be read by $TEXT
 NEW at,code
 FOR at=1:1 SET code=$ZPIECE(line,";",1,at) QUIT:$ZLENGTH(code,"""")#2!(code=line)
 QUIT $SELECT(code=line!($ZEXTRACT(line,$ZLENGTH(code)+2)=";"):line,1:code_";")
