%GI ; Loads globals from a GO or ZWR file. Unlike fieldmark m load, it runs triggers.
 NEW date,device,globals,io,label,line,nodes,number,stripped
 WRITE !,"Global Input Utility",!
 SET io=$IO,device=$$OPEN(.label,.date,.stripped) QUIT:device=""
 IF $$YES^%GSEL("OK") DO LOAD
 CLOSE:device'=$PRINCIPAL device
 USE io
 QUIT
 ;
OPEN(label,date,stripped) ; Asks for a file, and shows its header. Also for %RI. stripped says whether lines end in CR LF.
 NEW device,io
 SET io=$IO
 READ !,"Input device: <terminal>: ",device,!
 IF device="" SET device=$PRINCIPAL
 ELSE  IF $ZSEARCH("",254)_$ZSEARCH(device,254)="" WRITE !,"There is no file ",device,! QUIT ""
 ELSE  OPEN device:(READONLY:RECORDSIZE=1048576:CHSET="M")
 USE device READ label SET date="" READ:'$ZEOF date USE io
 IF $ZEXTRACT(label,1,3)=$ZCHAR(239,187,191) SET label=$ZEXTRACT(label,4,$ZLENGTH(label))
 SET stripped=date[$CHAR(13),label=$ZTRANSLATE(label,$CHAR(13)),date=$ZTRANSLATE(date,$CHAR(13))
 WRITE !!,label,!,date,!
 QUIT device
 ;
LINE(line) ; Gives 0 at the end
 USE device QUIT:$ZEOF 0 READ line QUIT:$ZEOF&(line="") 0
 IF stripped,$ZEXTRACT(line,$ZLENGTH(line))=$CHAR(13) SET line=$ZEXTRACT(line,1,$ZLENGTH(line)-1)
 SET number=number+1
 QUIT 1
 ;
LOAD NEW $ETRAP,node,value
 SET nodes=0,globals=0,number=2
 SET $ETRAP="DO:$STACK="_$STACK_" FAILED^%GI"
 FOR  QUIT:'$$LINE(.line)  QUIT:line=""&(device=$PRINCIPAL)  DO:line'=""
 . IF date["ZWR" DO SPLIT(line,.node,.value)
 . IF date'["ZWR" SET node=$$NODE(line) IF '$$LINE(.value) SET $ECODE=",UNOVALUE,"
 . SET @node=value,nodes=nodes+1,node=$QSUBSCRIPT(node,0),globals=globals+'$DATA(globals(node)),globals(node)=""
 USE io WRITE ! DO LIST^%GSEL(.globals)
 WRITE !!,"Restored ",$$COUNT^%RSEL(nodes,"node")," in ",$$COUNT^%RSEL(globals,"global"),".",!
 QUIT
 ;
FAILED USE io WRITE !,"Line ",number," cannot be loaded: ",$PIECE($ZSTATUS,",",3,99),!,"Only the ",$$COUNT^%RSEL(nodes,"node")," before it were restored.",!
 SET $ECODE=""
 QUIT
 ;
NODE(text) ; $QLENGTH takes only constant subscripts, so a file's text is never run
 IF $QLENGTH(text)<0!($EXTRACT(text)'="^") SET $ECODE=",UNOTAGLOBAL,"
 QUIT text
 ;
SPLIT(line,node,value) ; A line of ZWR. Also for %GED.
 NEW at
 FOR at=1:1 SET node=$ZPIECE(line,"=",1,at) QUIT:$ZLENGTH(node,"""")#2!(node=line)
 SET node=$$NODE(node),at=$ZEXTRACT(line,$ZLENGTH(node)+2,$ZLENGTH(line)),value=$ZWRITE(at,1)
 IF value="",at'="""""" SET $ECODE=",UBADVALUE,"
 QUIT
