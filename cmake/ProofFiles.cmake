# The Coq files that each certificate holds, each after those that it needs.
set(proof_files Syntax Dynamics Observer TaintWalk Checker TaintWalkSound Skeleton Abstraction
                Noninterference Words)
list(TRANSFORM proof_files REPLACE ".+" "${CMAKE_CURRENT_LIST_DIR}/../test/proof/\\0.v")
