// The tokens of SINTEGRITY.
lexer grammar SintLexer;

// What src/syntax/tokens.cpp makes of a `declassify` that has a `to`, and of the `:` of an `allow`.
tokens { RELEASE, GRANTS }

// Reserved words. Each may still be the tag of a choice.
SECRECY     : 'secrecy';
THEORY      : 'theory';
STYPE       : 'stype';
SIGNATURE   : 'signature';
PROC        : 'proc';
PROVIDE     : 'provide';
USING       : 'using';
AT          : 'at';
END         : 'end';
EXEC        : 'exec';
SELECT      : 'select';
CASE        : 'case';
SEND        : 'send';
TO          : 'to';
RECEIVE     : 'receive';
WAIT        : 'wait';
CLOSE       : 'close';
FORWARD     : 'forward';
INSTANTIATE : 'instantiate';
UNIT        : 'unit';

// Keywords that are not reserved: see the rule `name`.
TYPE    : 'type';
SESSION : 'session';
SPAWN   : 'spawn';
EXECUTE : 'execute';
REGRADE : 'regrade';
ENUM    : 'enum';
CELL    : 'cell';
IF      : 'if';
ELSE    : 'else';
FOR     : 'for';
IN      : 'in';
DATA    : 'data';
FN      : 'fn';
RETURN  : 'return';
LOOP    : 'loop';
WHILE   : 'while';
BREAK   : 'break';
STOP    : 'stop';
CONST   : 'const';
ALLOW   : 'allow';
NOISE   : 'noise';
DEPTH   : 'depth';
DECLASSIFY : 'declassify';

JOIN   : '|_|' | '\u2294';
BELOW  : '<=' | '\u2291';
PLUS   : '+' | '\u2295';
TENSOR : '*' | '\u2297';
LOLLI  : '-o' | '\u22B8';
ARROW  : '->' | '\u2192';

WITH     : '&';
ONE      : '1';
LESS     : '<';
EQUAL    : '=';
BAR      : '|';
COMMA    : ',';
COLON    : ':';
SEMI     : ';';
LPAREN   : '(';
RPAREN   : ')';
LBRACKET : '[';
RBRACKET : ']';
LBRACE   : '{';
RBRACE   : '}';
WILDCARD : '_';

DOTS      : '..';
NOT       : '!';
MINUS     : '-';
XOR       : '^';
QUESTION  : '?';
DIVIDE    : '/';
REMAINDER : '%';
SAME      : '==';
DIFFERENT : '!=';
GREATER   : '>';
AT_LEAST  : '>=';
AND       : '&&';
OR        : '||';
INCREASE  : '+=';
DECREASE  : '-=';
DOT       : '.';

NUMBER : [0-9]+;

NAME  : (LETTER | '_' PART) PART*;
LEVEL : '#' (LETTER | [\p{Nd}_]) PART*;

// One set, not alternatives: the lexer's DFA is built at each start, and each of those costs.
fragment PART   : [\p{L}\p{Nd}\p{M}_'];
fragment LETTER : [\p{L}];

SPACE        : [\p{White_Space}]+ -> skip;
COMMENT_OPEN : '(*' -> skip, pushMode(Comment);

// Any other character is a token too, so that the parser can say what it expected there.
STRAY : .;

// Comments nest through the mode stack: a recursive rule would keep the lexer off its DFA.
mode Comment;
COMMENT_NEST  : '(*' -> skip, pushMode(Comment);
COMMENT_CLOSE : '*)' -> skip, popMode;
COMMENT_TEXT  : (~[(*]+ | [(*]) -> skip;
