# The benchmarks run briefly on small inputs. What counts is their answers, never their times.
function(brzo_bench_test name benchmark)
  add_test(NAME bench/${name} COMMAND brzo_bench --small --time 0.0005 ${benchmark} ${ARGN}
           WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR})
  set_tests_properties(bench/${name} PROPERTIES LABELS bench
    SKIP_REGULAR_EXPRESSION "Skipped ${benchmark}:")
endfunction()

brzo_bench_test(every_engine_gets_every_model_right race models.jsonl)
set_tests_properties(bench/every_engine_gets_every_model_right PROPERTIES
  FAIL_REGULAR_EXPRESSION "it answers")
brzo_bench_test(a_wrong_answer_is_reported race wrong.jsonl)
set_tests_properties(bench/a_wrong_answer_is_reported PROPERTIES
  PASS_REGULAR_EXPRESSION "brzo failed..: it answers 2, not 3")
brzo_bench_test(a_filter_that_leaves_no_row_is_an_error linear --filter no-such-row)
set_tests_properties(bench/a_filter_that_leaves_no_row_is_an_error PROPERTIES
  PASS_REGULAR_EXPRESSION "no row has a name that matches no-such-row")
brzo_bench_test(every_engine_gets_every_job_right collections)
set_tests_properties(bench/every_engine_gets_every_job_right PROPERTIES
  FAIL_REGULAR_EXPRESSION "answers otherwise")
if(BRZO_RE2_INCLUDE AND BRZO_RE2_LIBRARY)
  brzo_bench_test(census census ../workloads/collections.jsonl)
  # To RE2, which gives the reference, a vertical tab is no space.
  brzo_bench_test(a_wrong_answer_on_a_record_is_reported collections other_dialect.jsonl)
  set_tests_properties(bench/a_wrong_answer_on_a_record_is_reported PROPERTIES
    PASS_REGULAR_EXPRESSION "brzo failed..: it answers otherwise on record 1 ")
endif()
if(BRZO_HYPERSCAN_INCLUDE AND BRZO_HYPERSCAN_LIBRARY)
  brzo_bench_test(hyperscan_runs_the_rules_that_it_takes collections refused_rule.jsonl --filter set)
  set_tests_properties(bench/hyperscan_runs_the_rules_that_it_takes PROPERTIES
    PASS_REGULAR_EXPRESSION "refuses .1 of lazy/set" FAIL_REGULAR_EXPRESSION "answers otherwise")
endif()
brzo_bench_test(load load models.jsonl)
foreach(file IN ITEMS everyday demanding lookarounds constructs)
  brzo_bench_test(${file} race ../workloads/${file}.jsonl --engines brzo)
endforeach()
foreach(benchmark IN ITEMS backtracking states linear memory threads stream lex calls fields grep
                           lists highlight)
  brzo_bench_test(${benchmark} ${benchmark})
endforeach()

brzo_test_program(brzo_bench_tests verdict_test.cpp)
target_include_directories(brzo_bench_tests PRIVATE ..)
add_test(NAME bench/a_steep_row_fails COMMAND brzo_bench_tests)
set_tests_properties(bench/a_steep_row_fails PROPERTIES LABELS bench)
