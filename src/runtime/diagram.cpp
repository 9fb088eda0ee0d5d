#include "sintegrity/runtime/diagram.h"

#include "columns.h"
#include "sintegrity/support/text.h"

#include <algorithm>
#include <utility>

namespace sintegrity {
namespace {

constexpr size_t mostProcesses = 12;
constexpr size_t mostPorts = 12;
constexpr size_t longestLabel = 20;
constexpr int rowHeight = 22;
constexpr int headHeight = 40;
constexpr std::string_view markColour = "#d40000";
/// Okabe and Ito's palette, which colour-blind readers can tell apart.
constexpr std::array<std::string_view, 7> palette = {"#56b4e9", "#e69f00", "#009e73", "#cc79a7",
                                                     "#0072b2", "#d55e00", "#f0e442"};

/// Lanes, left to right: the provided channel, the processes by birth, the used channels. A cell
/// has no lane: its value stands beside the process that boxes or unboxes it.
class Painter {
public:
  Painter(const Run &run, const History &history, const DiagramOptions &options, Columns &columns)
      : run_(run), code_(*run.code), history_(history), options_(options), columns_(columns) {
    for (const Step &step : history.steps) {
      if (shown_ == diagramSteps || (opensLane(step) && lanes_.size() == mostProcesses))
        break;
      ++shown_;
      if (opensLane(step))
        lanes_.emplace(step.childSerial, Lane{.number = int(lanes_.size())});
    }
    if (options.showsEnd && shown_ < history.steps.size())
      chooseLastSteps();
    for (const PortId id : run.configuration.ports.ids())
      if (port(id).depth == 0 && view(id) != View::Hidden && portColumns_.size() < mostPorts)
        portColumns_.emplace(
            id, id.index == 0 ? 0 : processColumn(0) + int(lanes_.size()) + usedPorts_++);
  }

  Svg paint() {
    const Configuration start = initialConfiguration(code_, 0);
    if (skipped_ == 0 || options_.observer)
      born(0, options_.observer ? "program" : code_.program.spell(code_.program.mainProc()),
           start.processes[ProcessId(0)].running, 0);
    else
      bearLanesUnderWay();
    auto crossing = history_.crossings.begin();
    if (skipped_ > 0)
      crossing = std::ranges::lower_bound(history_.crossings, history_.steps[skipped_].number, {},
                                          &Crossing::step);
    for (const Step &step : std::span(history_.steps).subspan(skipped_, shown_)) {
      if (!options_.observer)
        draw(step);
      for (; crossing != history_.crossings.end() && crossing->step == step.number; ++crossing)
        draw(*crossing);
    }
    finish();
    return std::move(svg_);
  }

private:
  struct Lane {
    int number;
    bool alive;
    Levels level;
    /// The rows at which its level last changed, and at which it last did anything.
    int since;
    int last;
  };

  /// Where a step stands, and the message that it sent if that has not arrived.
  struct StepMark {
    Point at;
    int row = 0;
    std::string inFlight;
  };

  bool hasLane(const Step &step) const {
    return !options_.observer && step.at.action && !step.cell;
  }
  bool opensLane(const Step &step) const {
    return !options_.observer && step.childSerial > 0 && !code_.program.movesCell(step.at.action);
  }

  /// As many as fit, with a lane for each process that takes one.
  void chooseLastSteps() {
    lanes_ = {{0, Lane()}};
    shown_ = 0;
    for (skipped_ = history_.steps.size();
         skipped_ > 0 && shown_ < diagramSteps && lanes_.size() + 2 <= mostProcesses; ++shown_) {
      const Step &step = history_.steps[--skipped_];
      if (hasLane(step))
        lanes_[step.serial];
      if (opensLane(step))
        lanes_[step.childSerial];
    }
    for (int number = 0; auto &entry : lanes_)
      entry.second.number = number++;
  }

  /// Starts the lanes of the processes that were born before the first step that is shown.
  void bearLanesUnderWay() {
    std::set<uint32_t> started;
    for (const Step &step : std::span(history_.steps).subspan(skipped_)) {
      if (hasLane(step) && started.insert(step.serial).second)
        born(step.serial, code_.program.spell(code_.program.procs[step.proc]), step.before, 0);
      if (opensLane(step))
        started.insert(step.childSerial);
    }
  }

  const Port &port(PortId id) const { return run_.configuration.ports[id]; }
  View view(PortId id) const {
    return port(id).isHidden ? View::Hidden
                             : viewOf(code_.lattice, port(id).label, options_.observer);
  }
  int processColumn(uint32_t serial) const {
    return lanes_.at(serial).number + (view(PortId(0)) == View::Hidden ? 0 : 1);
  }
  Point point(int column, int row) const {
    return {columns_.x(column), headHeight + row * rowHeight};
  }

  void centred(Point at, std::string_view text, std::string_view ink = Svg::ink) {
    columns_.centre(at.x, Svg::textWidth(text) + 8);
    svg_.text(at, text, Svg::Anchor::Middle, ink);
  }

  void beside(Point at, bool right, std::string_view text, std::string_view ink) {
    columns_.beside(at.x, right, Svg::textWidth(text) + 22);
    svg_.text({at.x + (right ? 10 : -10), at.y}, text,
              right ? Svg::Anchor::Start : Svg::Anchor::End, ink);
  }

  std::string_view colour(Levels level) {
    if (options_.observer || !level)
      return Svg::faint;
    const size_t index = std::find(legend_.begin(), legend_.end(), level) - legend_.begin();
    if (index == legend_.size())
      legend_.push_back(level);
    return palette[index % palette.size()];
  }

  void born(uint32_t serial, const std::string &name, Levels level, int row) {
    lanes_[serial] = {lanes_[serial].number, true, level, row, row};
    const auto [x, y] = point(processColumn(serial), row);
    const std::string label = clip(name, longestLabel - 4);
    const int width = Svg::textWidth(label) + 14;
    svg_.box({x - width / 2, y - 20}, {width, 20}, "white", colour(level));
    centred({x, y - 6}, label);
    svg_.addHeading(x, label);
  }

  /// Paints a lane down to `row` in the colour that it has had.
  void extend(uint32_t serial, int row) {
    Lane &lane = lanes_[serial];
    svg_.line(point(processColumn(serial), lane.since), point(processColumn(serial), row),
              colour(lane.level), 7);
    lane.since = row;
  }

  void arrow(Point from, Point to, const std::string &text, std::string_view ink = Svg::ink) {
    svg_.arrow(from, to, ink);
    beside({from.x, from.y - 5}, to.x >= from.x, clip(text, longestLabel), ink);
  }

  void draw(const Step &step) {
    if (!step.at.action || step.cell)
      return;
    const Action &action = code_.program.actions[step.at.action];
    if (code_.program.movesCell(action))
      return drawCell(step, action);
    if (action.isSilent())
      return drawData(step, action);
    Lane &lane = lanes_[step.serial];
    // A message that its receiver was waiting for is drawn level.
    const auto sent = action.receives() ? places_.find(step.message->sentAt) : places_.end();
    lane.last = sent != places_.end() && sent->second.row > lane.last ? sent->second.row : ++rows_;
    const Point at = point(processColumn(step.serial), lane.last);
    if (sent != places_.end())
      arrow(sent->second.at, at, std::exchange(sent->second.inFlight, ""));
    StepMark &place = places_[step.number] = {at, lane.last, ""};
    if (step.message && !action.receives())
      place.inFlight =
          fmt::format("{}.{}", code_.program.spell(action.channel), code_.spell(*step.message));
    if (action.calls())
      drawCall(step, action, at);
    if (action.kind == Action::Forward)
      beside({at.x, at.y + 4}, true, "forward", Svg::faint);
    lane.alive = action.kind != Action::Close && action.kind != Action::Forward;
    if (!lane.alive || step.after != lane.level)
      extend(step.serial, lane.last);
    lane.level = step.after;
  }

  /// A step that sends nothing to another lane gets a row with a few words.
  void drawRemark(const Step &step, const std::string &text) {
    Lane &lane = lanes_[step.serial];
    const auto [x, y] = point(processColumn(step.serial), lane.last = ++rows_);
    beside({x, y + 4}, true, text, Svg::faint);
    if (step.after != lane.level)
      extend(step.serial, lane.last);
    lane.level = step.after;
  }

  void drawData(const Step &step, const Action &action) {
    if (!step.outcome.empty())
      drawRemark(step,
                 clip((action.kind == Action::If ? "if: " : "") + step.outcome, longestLabel));
  }

  void drawCell(const Step &step, const Action &action) {
    if (action.selects() || action.kind == Action::Case)
      drawRemark(step, fmt::format("{} {} = {}", action.kind == Action::Case ? "unbox" : "box",
                                   clip(code_.program.spell(action.channel), longestLabel),
                                   clip(code_.spell(*step.message), longestLabel)));
  }

  void drawCall(const Step &step, const Action &action, Point at) {
    const bool isRegrade = code_.program.isRegrade(action);
    const std::string callee = isRegrade ? "regrade"
                               : code_.program.originOf(action).role == ActionOrigin::Stop
                                   ? "stop"
                                   : code_.program.spell(code_.program.callee(action));
    if (step.childSerial > 0) {
      svg_.arrow(at, {point(processColumn(step.childSerial), 0).x, at.y}, Svg::faint, true);
      born(step.childSerial, callee, step.childStart, ++rows_);
      return;
    }
    svg_.line({at.x - 7, at.y}, {at.x + 7, at.y}, Svg::ink, 2);
    beside({at.x, at.y + 4}, true,
           clip(callee, longestLabel - 4) +
               (!isRegrade && step.regrades(code_.lattice) ? ", regrades" : ""),
           Svg::faint);
  }

  void draw(const Crossing &crossing) {
    const Port &channel = port(crossing.port);
    const bool marked = !crossing.inward && options_.mark &&
                        channel.name == options_.mark->channel &&
                        markedOutputs_++ == options_.mark->index;
    const auto column = portColumns_.find(channel.root);
    if (column == portColumns_.end() || (crossing.automatic && options_.observer))
      return;
    // With no process to stand at, it is the observer's view, or one port relaying to another.
    const auto [entry, fresh] =
        places_.try_emplace(options_.observer ? places_.size() : crossing.sentAt);
    StepMark &place = entry->second;
    if (fresh) {
      place.row = ++rows_;
      place.at = point(options_.observer ? processColumn(0) : column->second, place.row);
    }
    place.inFlight.clear();
    const bool isRelease = crossing.said.released && !crossing.inward;
    const Point outside =
        point(column->second, crossing.step == crossing.sentAt || fresh ? place.row : ++rows_);
    const std::string text =
        fmt::format("{}{}.{}", isRelease ? "release " : "", channel.name,
                    crossing.said.seen(viewOf(code_.lattice, view(crossing.port),
                                              crossing.said.level, options_.observer)));
    if (outside.x != place.at.x)
      arrow(crossing.inward ? outside : place.at, crossing.inward ? place.at : outside, text,
            marked ? markColour : Svg::ink);
    if (isRelease)
      svg_.box({outside.x - 5, outside.y - 5}, {10, 10}, "white", Svg::ink);
    if (marked) {
      svg_.box({outside.x - 7, outside.y - 7}, {14, 14}, markColour);
      svg_.setFocus(outside);
    }
  }

  void finish() {
    const bool cut = shown_ < run_.configuration.steps && skipped_ == 0;
    const int bottom = ++rows_;
    for (const auto &[number, place] : places_)
      if (!place.inFlight.empty())
        arrow(place.at, {place.at.x + 40, place.at.y + 8}, place.inFlight, Svg::faint);
    for (const auto &[serial, lane] : lanes_)
      if (lane.alive)
        extend(serial, bottom);
    for (const auto &[id, column] : portColumns_) {
      const Point top = point(column, 0);
      svg_.line(top, point(column, bottom), "#b8bec9", 2);
      const std::string name = clip(port(id).name, longestLabel);
      const std::string label = clip(code_.spell(port(id).label), longestLabel);
      svg_.addHeading(top.x, name, label);
      centred({top.x, top.y - 22}, name);
      centred({top.x, top.y - 7}, label, Svg::faint);
    }
    if (options_.mark && markedOutputs_ <= options_.mark->index)
      markMissing(bottom);
    int y = point(0, bottom + 1).y;
    for (const Levels level : std::vector(legend_)) {
      svg_.box({0, y + 3}, {24, 10}, colour(level));
      svg_.text({32, y += 12}, "running at " + clip(code_.spell(level), 80));
      y += 6;
    }
    if (cut)
      svg_.text({0, y += 18}, options_.observer
                                  ? "Only the start of the run is shown."
                                  : fmt::format("Only the first {} of {} steps are shown.", shown_,
                                                run_.configuration.steps));
    if (skipped_ > 0)
      svg_.text({0, y += 18}, "Only the end of the run is shown.");
    if (portColumns_.size() == mostPorts)
      svg_.text({0, y + 18}, fmt::format("At most {} interface channels are shown.", mostPorts));
  }

  void markMissing(int row) {
    const auto column = portColumns_.find(rootPort(run_.configuration, options_.mark->channel));
    if (column == portColumns_.end())
      return;
    const bool later =
        run_.transcript(options_.mark->channel).outputs.size() > options_.mark->index;
    const auto [x, y] = point(column->second, row);
    svg_.box({x - 7, y - 7}, {14, 14}, "white", markColour);
    svg_.setFocus({x, y});
    centred({x, y + 20}, later ? "differs later" : "never sent", markColour);
  }

  const Run &run_;
  const Executable &code_;
  const History &history_;
  const DiagramOptions &options_;
  Columns &columns_;
  Svg svg_;
  size_t skipped_ = 0;
  size_t shown_ = 0;
  /// By the serial of each process.
  std::map<uint32_t, Lane> lanes_{{0, Lane()}};
  std::map<PortId, int> portColumns_;
  int usedPorts_ = 0;
  std::map<uint32_t, StepMark> places_;
  std::vector<Levels> legend_;
  int rows_ = 0;
  size_t markedOutputs_ = 0;
};

} // namespace

Svg drawRun(const Run &run, const History &history, const DiagramOptions &options) {
  Columns columns;
  Painter(run, history, options, columns).paint();
  columns.tighten(1 + mostProcesses + mostPorts);
  return Painter(run, history, options, columns).paint();
}

} // namespace sintegrity
