%GSEL ; Asks for globals, and gives %ZG(name), with their number in %ZG
 KILL %ZG
CALL ; Adds to those that are already there
 NEW answer
 SET %ZG=+$GET(%ZG)
 FOR  READ !,"Global ^",answer,! QUIT:answer=""  DO ANSWER(answer)
 QUIT
 ;
ANSWER(answer) ;
 NEW found,name,removes
 IF $ZCONVERT(answer,"U")="?D" DO LIST(.%ZG) QUIT
 IF answer="?" DO  QUIT
 . WRITE "Give a name, a pattern with * and ?, or a range such as A:M.",!
 . WRITE "A - in front removes those globals. ?D lists the ones chosen, and Return ends.",!
 SET removes="-'"[$EXTRACT(answer),name=""
 DO FIND($EXTRACT(answer,removes+1,$LENGTH(answer)),.found),LIST(.found)
 FOR  SET name=$ORDER(found(name)) QUIT:name=""  DO
 . IF 'removes SET %ZG=%ZG+'$DATA(%ZG(name)),%ZG(name)=""
 . ELSE  IF $DATA(%ZG(name)) SET %ZG=%ZG-1 KILL %ZG(name)
 WRITE:$X ! WRITE "Current total of ",$$COUNT^%RSEL(%ZG,"global"),".",!
 QUIT
 ;
FIND(wanted,found) ; found(name), with their number in found
 NEW at,character,from,name,pattern,to
 SET wanted=$TRANSLATE(wanted," ^"),found=0,from="",to="~",pattern="0E"
 IF wanted[":" SET from=$TRANSLATE($PIECE(wanted,":"),"*"),to=$PIECE(wanted,":",2),to=$SELECT(to="":"~",1:$TRANSLATE(to,"*","~")),wanted="*"
 QUIT:$TRANSLATE(wanted,"%*?")'?.AN
 FOR at=1:1:$LENGTH(wanted) DO
 . SET character=$EXTRACT(wanted,at)
 . SET pattern=pattern_$SELECT(character="*":".E",character="?"!(character="%"&(at>1)):"1E",1:"1"""_character_"""")
 SET name="^%"
 FOR  DO  SET name=$ORDER(@name) QUIT:name=""
 . SET at=$EXTRACT(name,2,32)
 . IF at?@pattern,from']at,at']to,$DATA(@name) SET found(name)="",found=found+1
 QUIT
 ;
LIST(names) ;
 DO LIST^%RSEL(.names)
 QUIT
 ;
FIRST(name) ; The global's first node that has a value. $QUERY gives the rest.
 QUIT $SELECT($DATA(@name)#2:name,1:$QUERY(@name))
 ;
YES(prompt) ;
 NEW answer
 WRITE !,prompt," <Yes>? " READ answer,!
 QUIT "Nn"'[$EXTRACT(answer_"Y")
