// The syntax of SINTEGRITY. Sequences are loops, so that only brackets make the parser recurse.
parser grammar SintParser;

options { tokenVocab = SintLexer; }

// Each generated rule calls these two. They hide the runtime's, which take a tenth of a large check
// to copy a std::function, and to serve listeners that we do not use.
@members {
template <class Action> struct AtExit {
  Action action;
  ~AtExit() { action(); }
};
template <class Action> static AtExit<Action> finally(Action action) { return {action}; }
void exitRule() {
  _ctx->stop = _input->LT(-1);
  setState(_ctx->invokingState);
  _ctx = static_cast<antlr4::ParserRuleContext *>(_ctx->parent);
}
}
// Before 4.10, a rule casts its own tree to that tree's own type at each label, at run time.
@definitions {
#define dynamic_cast static_cast
}

// The checker calls these parts one at a time, and frees each tree: see src/syntax/reader.cpp.
program
  : constDef*
    latticeHead levelDef* sectionEnd
    theoryDef*
    typesHead typeDef* sectionEnd
    procsHead procDef* sectionEnd
    execDef policy* EOF
  ;

latticeHead  : 'secrecy';
typesHead    : stypeKeyword 'signature';
procsHead    : 'proc' 'signature';
sectionEnd   : 'end';
stypeKeyword : 'stype' | 'type' | 'session' 'type'?;

constDef : 'const' id=name '=' value=expr;

levelDef
  : id=LEVEL ('[' family=over ']')? '<' '(' (ancestors+=level (',' ancestors+=level)* comma=','?)? ')'
  ;
level : id=LEVEL ('[' index=expr ']')?;

theoryDef
  : 'theory' id=name '[' (variables+=name (',' variables+=name)* comma=','?)? opening=']'
    (relations+=relation (';' relations+=relation)* last=';'?)?
    'end'
  ;
relation : terms+=term (signs+=(BELOW | '=') terms+=term)+;
term     : atoms+=atom (JOIN atoms+=atom)*;
atom     : LEVEL ('[' index=expr ']')? | name | '(' inner=term ')';

typeDef
  : stypeKeyword id=name generics=typeParameters? '=' body=type
  | 'enum' id=name '=' (low=expr '..' high=expr | members+=name ('|' members+=name)*)
  | 'data' id=name '=' holds=dataType
  | constant=constDef
  ;
// Without a `..`, `low` is the name of a type. It starts with no bracket: see src/syntax/parser.cpp.
dataType   : array=arrayType | record=recordType | low=expr ('..' high=expr)?;
arrayType  : '[' element=dataType ';' length=expr ']';
recordType : '{' fields+=name ':' types+=dataType (',' fields+=name ':' types+=dataType)* ','? '}';

typeParameters : '<' names+=name (',' names+=name)* ','? '>';
typeArguments  : '<' types+=type (',' types+=type)* ','? '>';

type
  : releases+=release* operands+=simple
    (levels+=messageLevel? signs+=(TENSOR | LOLLI) releases+=release* operands+=simple)*
  ;
messageLevel : '[' value=term ']';
release      : 'declassify' (payload=name | array=arrayType) TENSOR;
simple
  : '1' | 'unit' | name given=typeArguments?
  | array=arrayType
  | '(' inner=type ')'
  | (PLUS | '&') '{' '|'? choices+=choice ('|' choices+=choice)* '}'
  ;
choice : tags+=tag ('|' tags+=tag)* ARROW next=type;

procDef
  : 'proc' id=name generics=typeParameters? head=header '=' body=process
  | 'fn' id=name '(' (parameters+=name (',' parameters+=name)* ','?)? ')'
    ('=' value=expr | code=fnBody)
  | constant=constDef
  ;
fnBody : '{' body=process '}';
header
  : ('[' theory=name ']')?
    ('provide' '(' provided=binding ','? ')')?
    (uses='using' '(' (cells+='cell'? used+=binding (',' cells+='cell'? used+=binding)* comma=','?)? ')')?
    ('at' running=label)?
  ;
binding : id=name ('[' family=over ']')? ':' protocol=type security=label?;
label   : '[' confidentiality=term (',' integrity=term)? comma=','? ']';

// No step follows an ending.
process
  : steps+=step (';' steps+=step)* (';' (last=ending ';'?)?)?
  | last=ending ';'?
  ;
step
  : 'select' channel=name ('[' member=expr ']')? chosen=tag
  | ('send' | RELEASE) value=expr 'to' channel=name ('[' member=expr ']')?
  | 'regrade'
  | 'break'
  | 'stop'
  | 'return' value=expr
  | (other=name suffixes+=suffix* | 'cell' other=name ':' holds=name)
    ('=' | update=('+=' | '-=')) value=expr
  | 'wait' channel=name ('[' member=expr ']')?
  | call=spawn
  | cases=caseOf
  | conditional=ifElse
  | loop=forIn
  | repeats=repeat
  | '(' inner=process ')'
  ;
ending
  : ('close' | 'forward' other=name ('[' given=expr ']')? 'to') channel=name ('[' member=expr ']')?
  ;
caseOf
  : 'case' channel=name ('[' member=expr ']')? '{' '|'?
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
  : ('instantiate' | 'spawn') bound=name ('[' member=expr ']')? '=' target=instance
    '(' (arguments+=expr (',' arguments+=expr)* comma=','?)? ')'
  ;
instance
  : id=name given=typeArguments? (opening='[' (terms+=term (',' terms+=term)* comma=','?)? ']')?
  ;

// Flat, so that a name costs no chain of rules. src/syntax/expression_builder.cpp has the precedence.
expr    : operands+=operand (operators+=infix operands+=operand)*;
operand
  : (prefixes+=('!' | '-'))*
    ( ( id=name ('(' (arguments+=expr (',' arguments+=expr)* ','?)? closing=')')?
      | literal=number
      | opening='(' inner=expr ')'
      | opening='[' elements+=expr ((',' elements+=expr)* ','? | 'for' range=over) closing=']'
      | opening='{' fields+=name ':' elements+=expr (',' fields+=name ':' elements+=expr)* ','? closing='}'
      // The first index after it picks a member of a family.
      | opening='receive' channel=name
      )
      suffixes+=suffix*
    | opening=RELEASE released=expr 'to' channel=name ('[' member=expr ']')?
    )
  ;
suffix : '[' index=expr ']' | '.' field=name;
infix
  : TENSOR | '/' | '%' | PLUS | '-' | '^' | '==' | '!=' | '<' | BELOW | '>' | '>=' | '&&' | '||'
  | '?' | ':'
  ;
number  : '1' | NUMBER;

execDef : ('exec' | 'execute') target=instance;

policy
  : 'allow' observers+=level ('&' observers+=level)* ('for' rounds+=over)*
    GRANTS values+=expr (',' values+=expr)*
  | 'noise' channels+=name (',' channels+=name)*
  | 'depth' bound=expr
  ;

// What `--set` and `--allow` take.
loneExpr : value=expr EOF;

// What `--exec` takes. A level there may lack its `#`.
entry      : id=name given=typeArguments? levels=entryTerms? settings+=setting* EOF;
setting    : id=name (security=entryTerms | '=' value=tag);
entryTerms : '[' (terms+=entryTerm (',' terms+=entryTerm)*)? ']';
entryTerm  : atoms+=entryLevel (JOIN atoms+=entryLevel)*;
entryLevel : (LEVEL | tag) ('[' tag ']')?;

name
  : NAME | 'type' | 'session' | 'spawn' | 'execute' | 'regrade'
  | 'enum' | 'cell' | 'if' | 'else' | 'for' | 'in'
  | 'data' | 'fn' | 'return' | 'loop' | 'while' | 'break' | 'stop' | 'declassify'
  | 'const' | 'allow' | 'noise' | 'depth'
  ;
tag
  : NAME | 'type' | 'session' | 'spawn' | 'execute' | 'regrade'
  | 'enum' | 'cell' | 'if' | 'else' | 'for' | 'in'
  | 'data' | 'fn' | 'return' | 'loop' | 'while' | 'break' | 'stop' | 'declassify'
  | 'const' | 'allow' | 'noise' | 'depth' | '1' | NUMBER
  | 'secrecy' | 'theory' | 'stype' | 'signature' | 'proc' | 'provide' | 'using' | 'at' | 'end'
  | 'exec' | 'select' | 'case' | 'send' | 'to' | 'receive' | 'wait' | 'close' | 'forward'
  | 'instantiate' | 'unit'
  ;
