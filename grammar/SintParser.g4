// The syntax of SINTEGRITY. Sequences are loops, so that only brackets make the parser recurse.
parser grammar SintParser;

options { tokenVocab = SintLexer; }

// The checker calls these parts one at a time, and frees each tree: see src/syntax/reader.cpp.
program
  : latticeHead levelDef* sectionEnd
    theoryDef*
    typesHead typeDef* sectionEnd
    procsHead procDef* sectionEnd
    execDef EOF
  ;

latticeHead  : 'secrecy';
typesHead    : stypeKeyword 'signature';
procsHead    : 'proc' 'signature';
sectionEnd   : 'end';
stypeKeyword : 'stype' | 'type' | 'session' 'type'?;

levelDef : id=LEVEL '<' '(' (ancestors+=LEVEL (',' ancestors+=LEVEL)*)? ')';

theoryDef
  : 'theory' id=name '[' (variables+=name (',' variables+=name)*)? opening=']'
    (relations+=relation (';' relations+=relation)* last=';'?)?
    'end'
  ;
relation : terms+=term (signs+=(BELOW | '=') terms+=term)+;
term     : atoms+=atom (JOIN atoms+=atom)*;
atom     : LEVEL | name | '(' inner=term ')';

typeDef
  : stypeKeyword id=name generics=typeParameters? '=' body=type
  | 'enum' id=name '=' (low=number '..' high=number | members+=name ('|' members+=name)*)
  | 'data' id=name '=' holds=dataType
  ;
dataType : low=rangeEnd '..' high=rangeEnd | id=name | '[' element=dataType ';' length=number ']';
rangeEnd : sign='-'? digits=number;

typeParameters : '<' names+=name (',' names+=name)* '>';
typeArguments  : '<' types+=type (',' types+=type)* '>';

type
  : releases+=release* operands+=simple (signs+=(TENSOR | LOLLI) releases+=release* operands+=simple)*
  ;
release : 'declassify' payload=name TENSOR;
simple
  : '1' | 'unit' | name given=typeArguments?
  | '(' inner=type ')'
  | (PLUS | '&') '{' '|'? choices+=choice ('|' choices+=choice)* '}'
  ;
choice : tags+=tag ('|' tags+=tag)* ARROW next=type;

procDef
  : 'proc' id=name generics=typeParameters? head=header '=' body=process
  | 'fn' id=name '(' (parameters+=name (',' parameters+=name)*)? ')' ('=' value=expr | code=fnBody)
  ;
fnBody : '{' (steps+=step ';')* last=result ';'? '}';
result : 'return' value=expr;
header
  : ('[' theory=name ']')?
    'provide' '(' provided=binding ')'
    (uses='using' '(' ((cells+='cell')? used+=binding (',' (cells+='cell')? used+=binding)*)? ')')?
    ('at' running=label)?
  ;
binding : id=name ':' protocol=type security=label?;
label   : '[' confidentiality=term (',' integrity=term)? ']';

// No step follows an ending.
process
  : steps+=step (';' steps+=step)* (';' (last=ending ';'?)?)?
  | last=ending ';'?
  ;
step
  : 'select' channel=name chosen=tag
  | 'send' value=expr 'to' channel=name
  | 'regrade'
  | 'break'
  | 'stop'
  | ( other=name ('[' indices+=expr ']')* | 'cell' other=name ':' holds=name )
    ( '=' ('receive' channel=name | 'declassify' value=expr 'to' channel=name | value=expr)
    | update=('+=' | '-=') value=expr
    )
  | 'wait' channel=name
  | call=spawn
  | cases=caseOf
  | conditional=ifElse
  | loop=forIn
  | repeats=repeat
  | '(' inner=process ')'
  ;
ending : 'close' channel=name | 'forward' other=name 'to' channel=name;
caseOf
  : 'case' channel=name '{' '|'?
    (branches+=branch ('|' branches+=branch)* ('|' others=otherwise)? | others=otherwise)
    '}'
  ;
branch    : tags+=tag ('|' tags+=tag)* ARROW body=process?;
otherwise : '_' ARROW body=process?;
ifElse
  : 'if' conditions+=expr blocks+=block ('else' 'if' conditions+=expr blocks+=block)*
    ('else' blocks+=block)?
  ;
forIn  : 'for' range=over body=block;
over   : variable=name 'in' first=expr ('..' high=expr)?;
repeat : ('loop' | 'while' condition=expr) body=block;
block : '{' body=process? '}';
spawn
  : ('instantiate' | 'spawn') bound=name '=' target=instance
    '(' (arguments+=expr (',' arguments+=expr)*)? ')'
  ;
instance : id=name given=typeArguments? (opening='[' (terms+=term (',' terms+=term)*)? ']')?;

// Flat, so that a name costs no chain of rules. src/syntax/expression_builder.cpp has the precedence.
expr    : operands+=operand (operators+=infix operands+=operand)*;
operand
  : (prefixes+=('!' | '-'))*
    ( id=name ('(' (arguments+=expr (',' arguments+=expr)*)? closing=')')?
    | literal=number
    | opening='(' inner=expr ')'
    | opening='[' elements+=expr ((',' elements+=expr)* | 'for' range=over) closing=']'
    )
    ('[' indices+=expr ends+=']')*
  ;
infix
  : TENSOR | '/' | '%' | PLUS | '-' | '^' | '==' | '!=' | '<' | BELOW | '>' | '>=' | '&&' | '||'
  | '?' | ':'
  ;
number  : '1' | NUMBER;

execDef : ('exec' | 'execute') target=instance;

// What `--exec` takes. A level there may lack its `#`.
entry      : id=name given=typeArguments? levels=entryTerms? settings+=setting* EOF;
setting    : id=name (security=entryTerms | '=' value=tag);
entryTerms : '[' (terms+=entryTerm (',' terms+=entryTerm)*)? ']';
entryTerm  : atoms+=entryLevel (JOIN atoms+=entryLevel)*;
entryLevel : LEVEL | tag;

name
  : NAME | 'type' | 'session' | 'spawn' | 'execute' | 'regrade'
  | 'enum' | 'cell' | 'if' | 'else' | 'for' | 'in'
  | 'data' | 'fn' | 'return' | 'loop' | 'while' | 'break' | 'stop' | 'declassify'
  ;
tag
  : NAME | 'type' | 'session' | 'spawn' | 'execute' | 'regrade'
  | 'enum' | 'cell' | 'if' | 'else' | 'for' | 'in'
  | 'data' | 'fn' | 'return' | 'loop' | 'while' | 'break' | 'stop' | 'declassify' | '1' | NUMBER
  | 'secrecy' | 'theory' | 'stype' | 'signature' | 'proc' | 'provide' | 'using' | 'at' | 'end'
  | 'exec' | 'select' | 'case' | 'send' | 'to' | 'receive' | 'wait' | 'close' | 'forward'
  | 'instantiate' | 'unit'
  ;
