// Parts of the text, on one line and without comments, for messages and edits.
#pragma once

#include "sintegrity/ast/program.h"

namespace sintegrity {

std::string spell(const Policy &policy, TermId term);

namespace ast {

std::string spell(const Program &program, TypeId id);
std::string spell(const Program &program, Expr expr);
/// `callee<types>[terms]`
std::string spell(const Program &program, const Call &call);
/// Without its blocks.
std::string spell(const Program &program, const Step &step);

} // namespace ast
} // namespace sintegrity
