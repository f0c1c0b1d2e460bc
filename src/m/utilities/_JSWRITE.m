%JSWRITE(%jsName,%jsScope,%jsOption) ; Writes nodes as JSON objects, one to a line
 ; The scope is * for the descendants, or # for all that follow. Brackets round it make one array of the objects.
 ; Every name here starts with %js, so that it hides none of the caller's.
 NEW %jsArray,%jsCount
 SET %jsScope=$GET(%jsScope),%jsArray=%jsScope?1"[".E1"]",%jsCount=0
 IF %jsScope'?.1(1"*",1"#",1"[*]",1"[#]",1"[]") WRITE "%JSWRITE-E-ILLEGALEXPR2. The second argument must be *, #, [*] or [#]." QUIT
 WRITE:%jsArray "["
 IF $GET(%jsName)'="" DO TREE($NAME(@%jsName))
 ELSE  SET %jsName="%" DO:$DATA(%) TREE("%") FOR  SET %jsName=$ORDER(@%jsName) QUIT:%jsName=""  DO:$EXTRACT(%jsName,1,3)'="%js" TREE(%jsName)
 WRITE:%jsArray "]"
 QUIT
 ;
TREE(%jsRoot) ;
 NEW %jsNode
 SET %jsNode=%jsRoot
 FOR  SET %jsNode=$QUERY(@%jsNode) QUIT:%jsNode=""  QUIT:%jsScope'["#"&($NAME(@%jsNode,$QLENGTH(%jsRoot))'=%jsRoot)  DO
 . DO SEPARATE
 . WRITE $$OBJECT(%jsNode,@%jsNode,$ZCONVERT($GET(%jsOption),"L")="noglvname")
 QUIT
 ;
SEPARATE IF $INCREMENT(%jsCount)>1 WRITE:%jsArray "," WRITE !
 QUIT
 ;
STDIN ; Takes the lines of ZWRITE from the input. With the word singlesub, a repeated subscript starts the next object.
 NEW %jsArray,%jsCount,key,line,name,seen,single,value
 SET %jsArray=1,%jsCount=0,single=$ZCONVERT($ZCMDLINE,"L")["singlesub"
 USE $PRINCIPAL:WIDTH=1048576 USE $PRINCIPAL:NOWRAP
 WRITE "["
 FOR  READ line:120 ZHALT:'$TEST 1 QUIT:$ZEOF  DO:$$SPLIT(line,.name,.value)
 . IF 'single DO SEPARATE WRITE $$OBJECT(name,value,0) QUIT
 . SET key=$QSUBSCRIPT(name,1)
 . IF $DATA(seen(key)) WRITE "}" KILL seen
 . DO SEPARATE
 . WRITE:'$DATA(seen) "{"
 . WRITE $$STRING(key),":",$$VALUE(value)
 . SET seen(key)=""
 WRITE:$DATA(seen) "}"
 WRITE "]",!
 QUIT
 ;
SPLIT(line,name,value) ; At the first = outside quotes. 0 for a blank line.
 NEW at
 SET:$EXTRACT(line,1,3)=$ZCHAR(239,187,191) $EXTRACT(line,1,3)=""
 SET line=$$R^%TRIM(line,$CHAR(13,32))
 FOR at=1:1:$LENGTH(line,"=") SET name=$PIECE(line,"=",1,at) QUIT:$LENGTH(name,"""")#2
 SET value=$ZWRITE($EXTRACT(line,$LENGTH(name)+2,$LENGTH(line)),1)
 QUIT line'=""
 ;
OBJECT(name,value,first) ; The first key is the name, or with first=1 the first subscript
 NEW at,text
 SET text=$$VALUE(value)
 FOR at=$QLENGTH(name):-1:first SET text="{"_$$STRING($QSUBSCRIPT(name,at))_":"_text_"}"
 QUIT text
 ;
VALUE(value) ; As in GT.M, a negative number is a string
 IF value'?1(1.N,.N1"."1.N)!($LENGTH(value)>40) QUIT $$STRING(value)
 QUIT $SELECT(value'=+value:$$STRING(value),value<1&value:0_value,1:value)
 ;
STRING(text) ;
 NEW at,code,result
 IF text?.ANP,text'["""",text'["\" QUIT """"_text_""""
 SET result=""
 FOR at=1:1:$ZLENGTH(text) DO
 . SET code=$ZASCII(text,at)
 . SET result=result_$SELECT(code<32!(code=34)!(code=92):"\u"_$$FUNC^%DH(code,4),1:$ZCHAR(code))
 QUIT """"_result_""""
