// Everything that brzo offers. Each of these headers also works alone.
#pragma once

#include <brzo/column.hpp>
#include <brzo/dfa.hpp>
#include <brzo/error.hpp>
#include <brzo/expression.hpp>
#include <brzo/language.hpp>
#include <brzo/match.hpp>
#include <brzo/options.hpp>
#include <brzo/oracle.hpp>
#include <brzo/ranges.hpp>
#include <brzo/regex.hpp>
#include <brzo/stream.hpp>
#include <brzo/tokenizer.hpp>
#include <brzo/version.hpp>
