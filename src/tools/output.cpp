#include "output.h"

#include "io.h"

#include <csignal>
#include <cstring>
#include <fcntl.h>
#include <filesystem>
#include <fmt/format.h>
#include <optional>
#include <random>
#include <sys/stat.h>
#include <unistd.h>
#ifdef __linux__
#include <sys/xattr.h>
#endif

namespace sintegrity {
namespace {

namespace fs = std::filesystem;
using FileStatus = struct stat;

std::optional<FileStatus> statusOf(const std::string &path) {
  FileStatus status{};
  return stat(path.c_str(), &status) == 0 ? std::optional(status) : std::nullopt;
}

std::optional<FileStatus> statusOf(int descriptor) {
  FileStatus status{};
  return fstat(descriptor, &status) == 0 ? std::optional(status) : std::nullopt;
}

bool sameFile(const std::optional<FileStatus> &a, const std::optional<FileStatus> &b) {
  return a && b && a->st_dev == b->st_dev && a->st_ino == b->st_ino;
}

/// Like the other functions here that give an `int`, it gives the error, or 0.
int writeAll(int file, std::string_view bytes) {
  while (!bytes.empty()) {
    const ssize_t written = write(file, bytes.data(), bytes.size());
    if (written < 0)
      return errno;
    bytes.remove_prefix(written);
  }
  return 0;
}

int closeAfter(int file, int error) { return close(file) != 0 && error == 0 ? errno : error; }

bool listsDescriptors(const fs::path &folder) {
  return folder == "/dev/fd" ||
         (folder.filename() == "fd" && folder.native().starts_with("/proc/"));
}

/// Where a path leads, even if nothing is there yet. It stops at the name of a descriptor.
fs::path followLinks(const std::string &path, bool throughDescriptors) {
  std::error_code error;
  fs::path target = fs::absolute(path, error);
  for (int hops = 0; hops < 40; ++hops) {
    const fs::path folder = fs::canonical(target.parent_path(), error);
    if (error)
      failTo("write", path, error.value());
    target = folder / target.filename();
    if ((!throughDescriptors && listsDescriptors(folder)) || !fs::is_symlink(target, error))
      return target;
    target = folder / fs::read_symlink(target, error);
  }
  failTo("write", path, ELOOP);
}

/// One of our descriptors that is open on the file, if the path names one or it is a standard one.
std::optional<int> descriptorFor(const std::string &path, const fs::path &target) {
  const int named =
      listsDescriptors(target.parent_path()) ? std::atoi(target.filename().c_str()) : -1;
  for (const int descriptor : {named, STDOUT_FILENO, STDERR_FILENO})
    if (sameFile(statusOf(path), statusOf(descriptor)))
      return descriptor;
  return std::nullopt;
}

/// ACLs are among them.
bool mayHaveAttributes([[maybe_unused]] const std::string &path) {
#ifdef __linux__
  return listxattr(path.c_str(), nullptr, 0) > 0;
#else
  return true;
#endif
}

/// Writes the part past the old end first: if there is no room, the old content is still whole.
int overwrite(const fs::path &target, const FileStatus &old, std::string_view bytes,
              bool &damaged) {
  const int file = open(target.c_str(), O_WRONLY);
  if (file < 0)
    return errno;
  const size_t head = std::min<size_t>(old.st_size, bytes.size());
  lseek(file, old.st_size, SEEK_SET);
  if (const int error = writeAll(file, bytes.substr(head))) {
    damaged = ftruncate(file, old.st_size) != 0;
    return closeAfter(file, error);
  }
  lseek(file, 0, SEEK_SET);
  int error = writeAll(file, bytes.substr(0, head));
  if (error == 0 && (ftruncate(file, off_t(bytes.size())) != 0 || fsync(file) != 0))
    error = errno;
  // A write clears the set-user-ID bit.
  if ((old.st_mode & (S_ISUID | S_ISGID)) != 0)
    fchmod(file, old.st_mode);
  error = closeAfter(file, error);
  damaged = error != 0;
  return error;
}

/// Opens a new file in `folder`, and gives its path in `draft`. Unlike `mkstemp` it takes a mode,
/// to which the system applies the umask or the folder's default ACL.
int createDraft(const fs::path &folder, mode_t mode, std::string &draft) {
  for (std::random_device random;;) {
    draft = folder / fmt::format(".sintegrity-{:08x}", random());
    if (const int file = open(draft.c_str(), O_WRONLY | O_CREAT | O_EXCL, mode);
        file >= 0 || errno != EEXIST)
      return file;
  }
}

void append(const std::string &path, std::string_view bytes) {
  const int file = open(path.c_str(), O_WRONLY | O_APPEND);
  if (const int error = file < 0 ? errno : closeAfter(file, writeAll(file, bytes)))
    failTo("write", path, error);
}

} // namespace

/// A whole draft comes first. It takes the file's place if it can be like it in all but content,
/// and is otherwise the copy that is safe while the file is overwritten.
void replaceFile(const std::string &path, std::string_view bytes) {
  const std::optional<FileStatus> old = statusOf(path);
  if (old && !S_ISREG(old->st_mode))
    return append(path, bytes);
  if (old && access(path.c_str(), W_OK) != 0)
    failTo("write", path);
  // Past a limit on file size, a write must fail and not kill us, or the draft would stay.
  std::signal(SIGXFSZ, SIG_IGN);
  const fs::path target = followLinks(path, true);
  std::string draft;
  int file = createDraft(target.parent_path(), old ? 0600 : 0666, draft);
  const bool folderIsReadOnly =
      file < 0 && old && (errno == EACCES || errno == EPERM || errno == EROFS);
  for (std::error_code ignored;
       const fs::path &folder : {fs::temp_directory_path(ignored), fs::path("/tmp")})
    if (folderIsReadOnly && file < 0 && !folder.empty())
      file = createDraft(folder, 0600, draft);
  if (file < 0)
    failTo("write", path);
  const bool renames =
      !old || (!folderIsReadOnly && old->st_nlink == 1 && !mayHaveAttributes(path) &&
               !mayHaveAttributes(draft) && fchown(file, old->st_uid, old->st_gid) == 0);
  int error = writeAll(file, bytes);
  if (renames && old)
    fchmod(file, old->st_mode);
  error = closeAfter(file, error == 0 && fsync(file) != 0 ? errno : error);
  if (error == 0 && renames && rename(draft.c_str(), target.c_str()) == 0)
    return;
  bool damaged = false;
  if (error == 0)
    error = old ? overwrite(target, *old, bytes, damaged) : errno;
  if (damaged)
    throw UsageError(fmt::format("cannot write '{}': {}; all of its new content is in '{}'", path,
                                 std::strerror(error), draft));
  unlink(draft.c_str());
  if (error != 0)
    failTo("write", path, error);
}

void writeFile(const std::string &path, std::string_view bytes) {
  if (path == "-")
    return printResult(bytes);
  const fs::path target = followLinks(path, false);
  if (const std::optional<int> descriptor = descriptorFor(path, target)) {
    flushResults();
    if (const int error = writeAll(*descriptor, bytes))
      failTo("write", path, error);
  } else if (listsDescriptors(target.parent_path())) {
    append(path, bytes);
  } else {
    replaceFile(path, bytes);
  }
}

std::string saveTemporary(std::string_view prefix, std::string_view suffix,
                          std::string_view bytes) {
  std::error_code error;
  std::string path =
      std::filesystem::temp_directory_path(error) / fmt::format("{}XXXXXX{}", prefix, suffix);
  const int descriptor = error ? -1 : mkstemps(path.data(), int(suffix.size()));
  if (descriptor < 0)
    return "";
  const bool isWhole = write(descriptor, bytes.data(), bytes.size()) == std::ssize(bytes);
  if (close(descriptor) == 0 && isWhole)
    return path;
  std::filesystem::remove(path, error);
  return "";
}

bool isStoredFile(const std::string &path) {
  const std::optional<FileStatus> status = statusOf(path);
  if (path == "-" || !status || !S_ISREG(status->st_mode))
    return false;
  const fs::path target = followLinks(path, false);
  return !listsDescriptors(target.parent_path()) && !descriptorFor(path, target);
}

void refuseOverwrite(const std::string &output, const std::vector<std::string> &inputs) {
  const std::optional<FileStatus> target = output == "-" ? std::nullopt : statusOf(output);
  for (const std::string &input : inputs)
    if (target && S_ISREG(target->st_mode) &&
        sameFile(target, input == "-" ? statusOf(STDIN_FILENO) : statusOf(input)))
      throw UsageError(fmt::format("'{}' is an input, so it is not written over", output));
}

} // namespace sintegrity
