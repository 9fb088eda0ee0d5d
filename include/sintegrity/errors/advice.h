// Help that both the checker and inference give.
#pragma once

#include <string_view>

namespace sintegrity::advice {

inline constexpr std::string_view integrityBelow =
    "in [c, e], the integrity e is the level down to which a process may regrade after it has "
    "learnt c, so e must be below c";
inline constexpr std::string_view providedIsHighest =
    "a process may pass on all it knows along its provided channel, so that channel's label must "
    "be the highest in the header";
inline constexpr std::string_view equalContinuations =
    "the receiver may regrade, and would then act in public by a protocol that a secret chose; "
    "give all tags equal continuations, or the channel equal levels, or use two channels: a "
    "public one that steers, and a secret one for the values";

inline constexpr std::string_view sameSend =
    "each branch sends this same tag, so only the time of the send depends on the secret; send it "
    "before the secret is received, or after a 'regrade' if the secret's integrity allows one";

// The three walls that a new user hits. docs/patterns.md has the way around each.
inline constexpr std::string_view secretState =
    "the branches call different processes, so which one runs next depends on the secret; call one "
    "process in both, and let data or a cell hold that state";
inline constexpr std::string_view relay =
    "a channel's label cannot change, but a relay can raise it: a process that copies each message "
    "to a new channel with a higher label";
inline constexpr std::string_view noRelease =
    "regrading does not release a secret: it lets a process go on in public only with what does "
    "not depend on one";

} // namespace sintegrity::advice
