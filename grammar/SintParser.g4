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

typeDef : stypeKeyword id=name '=' body=type;
type    : operands+=simple (signs+=(TENSOR | LOLLI) operands+=simple)*;
simple
  : '1' | 'unit' | name
  | '(' inner=type ')'
  | (PLUS | '&') '{' '|'? choices+=choice ('|' choices+=choice)* '}'
  ;
choice : id=tag ARROW next=type;

procDef : 'proc' id=name head=header '=' body=process;
header
  : ('[' theory=name ']')?
    'provide' '(' provided=binding ')'
    (uses='using' '(' (used+=binding (',' used+=binding)*)? ')')?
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
  | 'send' other=name 'to' channel=name
  | 'regrade'
  | other=name '=' 'receive' channel=name
  | 'wait' channel=name
  | call=spawn
  | cases=caseOf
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
spawn
  : ('instantiate' | 'spawn') bound=name '=' target=instance
    '(' (arguments+=name (',' arguments+=name)*)? ')'
  ;
instance : id=name (opening='[' (terms+=term (',' terms+=term)*)? ']')?;

execDef : ('exec' | 'execute') target=instance;

name : NAME | 'type' | 'session' | 'spawn' | 'execute' | 'regrade';
tag
  : NAME | 'type' | 'session' | 'spawn' | 'execute' | 'regrade'
  | 'secrecy' | 'theory' | 'stype' | 'signature' | 'proc' | 'provide' | 'using' | 'at' | 'end'
  | 'exec' | 'select' | 'case' | 'send' | 'to' | 'receive' | 'wait' | 'close' | 'forward'
  | 'instantiate' | 'unit'
  ;
