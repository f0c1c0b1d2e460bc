%RI ; Makes a .m file of each routine in a file that %RO wrote
 NEW answer,date,device,directory,fed,file,io,label,line,lines,name,names,number,stripped
 WRITE !,"Routine Input Utility - Converts RO file to *.m files.",!
 READ !,"Formfeed delimited <No>? ",answer
 SET fed="Yy"[$EXTRACT(answer_"N"),io=$IO,device=$$OPEN^%GI(.label,.date,.stripped) QUIT:device=""
 READ !!,"Output directory : ",directory,!
 IF directory="" SET directory=$PIECE($VIEW("RTNDIRS"),$CHAR(0))
 SET:$EXTRACT(directory,$LENGTH(directory))'="/" directory=directory_"/"
 SET (lines,names)=0,number=2
 IF $ZPARSE(directory)="" WRITE !,"There is no directory ",directory,!
 ELSE  FOR  QUIT:'$$LINE^%GI(.name)  SET name=$PIECE($ZTRANSLATE(name,$CHAR(12)),"^") QUIT:name=""&(device=$PRINCIPAL)  IF name'="" QUIT:'$$COPY()
 CLOSE:device'=$PRINCIPAL device
 USE io WRITE ! DO LIST^%RSEL(.names)
 WRITE !!!,"Restored ",$$COUNT^%RSEL(lines,"line")," in ",$$COUNT^%RSEL(names,"routine"),".",!
 QUIT
 ;
COPY() ; Gives 0 if it cannot go on
 IF name'?1(1A,1"%").AN USE io WRITE !,"Line ",number," is not a routine's name, so nothing after it was restored.",! QUIT 0
 SET file=directory_$TRANSLATE(name,"%","_")_".m",names=names+1,names(name)=""
 OPEN file:(NEWVERSION:STREAM:NOWRAP:CHSET="M")
 FOR  QUIT:'$$LINE^%GI(.line)  QUIT:line=$SELECT(fed:$CHAR(12),1:"")  USE file WRITE line,! SET lines=lines+1
 CLOSE file
 QUIT 1
