scriptencoding utf-8
if exists('b:current_syntax')
  finish
endif

syntax iskeyword @,48-57,_,39,192-255
syntax keyword sintStructure secrecy theory stype signature proc provide using at end exec
syntax keyword sintStructure type session execute enum cell data fn const allow noise depth
syntax keyword sintAction select case send to receive wait close forward instantiate spawn regrade
syntax keyword sintAction if else for in return loop while break stop declassify
syntax keyword sintType unit
syntax match sintNumber /\<\d\+\>/
syntax match sintLevel /#\k\+/
syntax match sintOperator /|_|\|<=\|>=\|==\|!=\|||\|\.\.\|->\|-o\|[-*+&!%^?\/⊔⊑⊕⊗⊸→]/
syntax region sintComment start=/(\*/ end=/\*)/ contains=sintComment,@Spell
syntax sync fromstart

highlight default link sintStructure Keyword
highlight default link sintAction Statement
highlight default link sintType Type
highlight default link sintNumber Number
highlight default link sintLevel Constant
highlight default link sintOperator Operator
highlight default link sintComment Comment

let b:current_syntax = 'sint'
