%TRIM ; Removes spaces and tabs, or other characters, from the ends of each line of input
 NEW line
 FOR  READ line QUIT:$ZEOF  WRITE $$FUNC(line),!
 QUIT
 ;
FUNC(text,characters) QUIT $$L($$R(text,.characters),.characters)
 ;
L(text,characters) ;
 NEW at
 FOR at=1:1 QUIT:at>$LENGTH(text)  QUIT:$GET(characters,$CHAR(9,32))'[$EXTRACT(text,at)
 QUIT $EXTRACT(text,at,$LENGTH(text))
 ;
R(text,characters) ;
 NEW at
 FOR at=$LENGTH(text):-1 QUIT:at<1  QUIT:$GET(characters,$CHAR(9,32))'[$EXTRACT(text,at)
 QUIT $EXTRACT(text,1,at)
