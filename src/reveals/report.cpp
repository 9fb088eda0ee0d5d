#include "sintegrity/reveals/reveals.h"
#include "sintegrity/runtime/outcome.h"
#include "sintegrity/support/text.h"
#include "sintegrity/support/unicode.h"

#include <cmath>

namespace sintegrity {
namespace {

/// `2.7`, `4`, `0.0015`
std::string bits(double value) {
  return value < 10 ? fmt::format("{:.2g}", value) : fmt::format("{:.3g}", value);
}

/// How far a claim goes.
std::string scopeOf(const Revelation &revelation) {
  return (revelation.hasEndlessInput ? fmt::format(", at depth {}", revelation.depth) : "") +
         (revelation.narrowed.empty()
              ? ""
              : ", for " + clip(prose(revelation.narrowed, "and"), 200) + " only") +
         (revelation.missesARelease()
              ? fmt::format(", where no run reaches the 'declassify' on line {}", revelation.missed)
              : "");
}

std::string summary(const Revelation &revelation) {
  const Figures &figures = *revelation.figures;
  const Leakage &all = figures.all;
  if (all.secretBits == 0)
    return fmt::format("No input is left secret from {}, so there is nothing to learn.\n",
                       revelation.observer);
  if (all.shannonBits == 0 && all.minEntropyBits == 0)
    return fmt::format("{} learns nothing of {} secret bits{}.\n", revelation.observer,
                       bits(all.secretBits), scopeOf(revelation));
  std::string text = fmt::format(
      "{} learns {} of {} bits{}. The odds of guessing the secrets in one try ",
      revelation.observer, bits(all.shannonBits), bits(all.secretBits), scopeOf(revelation));
  const double after = all.posteriorOdds;
  const double outOf = std::round(1 / all.priorOdds);
  const bool sharesBase = std::abs(outOf * all.priorOdds - 1) < 1e-6 &&
                          std::abs(after * outOf - std::round(after * outOf)) < 1e-4;
  text += all.minEntropyBits == 0
              ? fmt::format("stay at {}.\n", spellOdds(all.priorOdds))
              : fmt::format("rise from {} to {}.\n", spellOdds(all.priorOdds),
                            after > 1 - 1e-9 ? "certainty"
                            : sharesBase     ? fmt::format("{:.0f} in {:.0f}", after * outOf, outOf)
                                             : spellOdds(after));
  text += fmt::format("\n  {:16}{:>12}{:>12}{:>13}\n", "", "secret bits", "Shannon", "min-entropy");
  const auto row = [&](const std::string &name, const Leakage &each) {
    text += fmt::format("  {:16}{:12.4f}{:12.4f}{:13.4f}\n", name, each.secretBits,
                        each.shannonBits, each.minEntropyBits);
  };
  row("all secrets", all);
  for (const auto &[name, each] : figures.channels)
    if (figures.channels.size() > 1)
      row(name + " by itself", each);
  return text;
}

std::string tellingViews(const Figures &figures) {
  if (figures.all.shannonBits == 0)
    return "";
  std::string text = figures.views > figures.mostTelling.size()
                         ? fmt::format("\nThe most telling of {} views", figures.views)
                         : fmt::format("\nThe {} views", figures.views);
  text += figures.publicInput.empty()
              ? ":\n"
              : fmt::format(", under the worst public input, {}:\n", figures.publicInput);
  for (const SeenView &view : figures.mostTelling)
    text += fmt::format("  {}, with odds of {}: {}{}\n", view.words, spellOdds(view.likelihood),
                        prose(view.shows, "and"),
                        !view.givesAllAway      ? ""
                        : view.shows.size() > 1 ? ". This gives every secret away whole"
                                                : ". This gives the secret away whole");
  return text;
}

std::string verdictOnAllowance(const Revelation &revelation, const Replay &replay) {
  const std::string allowed = printable(joined(revelation.allow, " and ", quote));
  if (revelation.isAllowed() == true)
    return fmt::format("allowed: {} learns no more than {}{}.\n", revelation.observer, allowed,
                       scopeOf(revelation));
  constexpr std::string_view pointer =
      "This is no proof. 'sintegrity verify' proves a policy, and fails where it cannot.\n";
  if (!revelation.witness && revelation.figures)
    return fmt::format("undecided: {} learns no more than {}{}.\n{}", revelation.observer, allowed,
                       scopeOf(revelation), pointer);
  if (!revelation.witness)
    return fmt::format(
        "undecided: {} may learn more than {}: {}.\nThe runs cannot be counted either: {}.\n{}",
        revelation.observer, allowed, revelation.solved->reason, revelation.whyIncomplete, pointer);
  std::string text = fmt::format("not allowed: {} can tell apart secrets that agree on {}{}\n\n{}",
                                 revelation.observer, allowed,
                                 revelation.hasNoise && !revelation.narrowed.empty()
                                     ? ", for " + clip(prose(revelation.narrowed, "and"), 200)
                                     : "",
                                 renderTable(revelation.witness->rows));
  if (revelation.hasNoise && revelation.witnessLikelihoods)
    text += fmt::format("\nOver all noise, the odds of run 1's view are {} with its secrets, and "
                        "{} with run 2's.\n",
                        spellOdds(revelation.witnessLikelihoods->front()),
                        spellOdds(revelation.witnessLikelihoods->back()));
  else if (revelation.witness->isAboutOdds)
    text += "\nOver all noise, run 1's view is likelier with its secrets than with run 2's.\n";
  return text + renderReplay(revelation.witness->runs, replay);
}

/// With no noise, and all secrets equally likely, each view raises the odds of a guess by one.
std::string countedViews(const Revelation &revelation) {
  const ViewCount &count = *revelation.count;
  const double leakage = std::log2(count.views);
  if (count.isExact)
    return fmt::format("{} can see exactly {}{}, so the min-entropy leakage is {:.4f} bits. The "
                       "solver listed them.\n",
                       revelation.observer, counted(size_t(count.views), "view"),
                       scopeOf(revelation), leakage);
  return fmt::format(
      "{} can see about {:.3g} views{}, so the min-entropy leakage is about {:.2f} bits.\nThis is "
      "the solver's estimate: it is within {:.2f} bits, with a probability of {:.0f}%.\n",
      revelation.observer, count.views, scopeOf(revelation), leakage,
      std::ceil(100 * count.errorBits) / 100, 100 * count.confidence);
}

Json leakageAsJson(const Leakage &leakage) {
  return {{"secretBits", leakage.secretBits},
          {"shannonBits", leakage.shannonBits},
          {"minEntropyBits", leakage.minEntropyBits}};
}

} // namespace

std::string spellOdds(double odds) {
  if (odds == 0)
    return "0";
  if (std::abs(std::round(1 / odds) * odds - 1) < 1e-10)
    return fmt::format("1 in {:.0f}", 1 / odds);
  for (int outOf = 2; outOf <= 10'000; ++outOf)
    if (const double share = odds * outOf;
        share > 0.5 && std::abs(share - std::round(share)) < 1e-10 * share)
      return fmt::format("{:.0f} in {}", share, outOf);
  return odds < 0.01 ? fmt::format("about 1 in {:.0f}", 1 / odds)
                     : fmt::format("about {:.4g}%", 100 * odds);
}

std::string renderRevelation(const Revelation &revelation, const Replay &replay) {
  const std::string others =
      revelation.notLookedAt.empty()
          ? ""
          : fmt::format(
                "warning: this says nothing of what is released to {}; name each with --observer\n",
                clip(prose(revelation.notLookedAt, "and"), 200));
  if (!revelation.allow.empty())
    return verdictOnAllowance(revelation, replay) + (others.empty() ? "" : "\n" + others);
  std::string text = others.empty() ? "" : others + "\n";
  if (revelation.count)
    return text + countedViews(revelation) +
           fmt::format("\nThe count of runs is not complete, so there are no other figures: {}.\n",
                       revelation.whyIncomplete);
  if (!revelation.figures)
    return text + fmt::format("The count is not complete, so there are no figures: {}.\n",
                              revelation.whyIncomplete);
  text += summary(revelation) + tellingViews(*revelation.figures);
  for (const uint32_t line : revelation.figures->unreached)
    text += fmt::format(
        "\nwarning: no run reached the 'declassify' on line {}, so nothing here speaks of it\n",
        line);
  return text +
         fmt::format(
             "\nThis counts all {}. It assumes that each secret{} input is equally likely "
             "among\nthose that its type allows, and that public inputs are fixed in advance.\n{}",
             counted(revelation.runs, "run"), revelation.hasNoise ? " or noise" : "",
             revelation.hasEndlessInput
                 ? fmt::format("Each endless channel gets {}; a longer run may give more away.\n",
                               counted(revelation.depth, "input"))
                 : "");
}

Json toJson(const Revelation &revelation) {
  Json json = {{"observer", revelation.observer},
               {"depth", revelation.depth},
               {"complete", revelation.figures.has_value()},
               {"runs", revelation.runs}};
  if (const std::optional<Figures> &figures = revelation.figures) {
    json["views"] = figures->views;
    json.update(leakageAsJson(figures->all));
    json["channels"] = Json::object();
    for (const auto &[name, leakage] : figures->channels)
      json["channels"][name] = leakageAsJson(leakage);
    if (!figures->unreached.empty())
      json["unreachedLines"] = figures->unreached;
  } else {
    json["reason"] = revelation.whyIncomplete;
  }
  if (!revelation.narrowed.empty())
    json["narrowed"] = revelation.narrowed;
  if (const std::optional<ViewCount> &count = revelation.count) {
    json["views"] =
        count->views < 0x1p63 ? Json(uint64_t(std::round(count->views))) : Json(count->views);
    json.update({{"minEntropyBits", std::log2(count->views)}, {"exact", count->isExact}});
    if (!count->isExact)
      json.update({{"errorBits", count->errorBits}, {"confidence", count->confidence}});
  }
  if (const std::optional<bool> allowed = revelation.isAllowed())
    json["allowed"] = *allowed;
  if (revelation.witness)
    json["witness"] = toJson(revelation.witness->runs);
  return json;
}

} // namespace sintegrity
