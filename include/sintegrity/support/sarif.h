#pragma once

#include "sintegrity/support/json.h"

namespace sintegrity {

/// A log in SARIF 2.1.0. A `path` is that of a file, with no `..` in it if it is absolute.
class SarifLog {
public:
  void addResult(const std::string &path, const Source &source, const Diagnostic &diagnostic);
  /// Says that a file was not checked, and so the run failed.
  void addFailure(const std::string &path, std::string_view message);
  void addTruncation(const std::string &path, std::string_view message);
  /// Does nothing unless a result has this code.
  void describeRule(const std::string &code, std::string_view rule);

  Json document(std::string_view version) const;

private:
  void notify(const std::string &path, std::string_view level, std::string_view text);

  Json results_ = Json::array();
  Json rules_ = Json::array();
  Json notifications_ = Json::array();
  std::set<std::string_view> codes_;
  bool successful_ = true;
};

} // namespace sintegrity
