package dev.stagewatch.guard;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.ArrayList;
import java.util.Base64;
import java.util.List;

/** What the agent is told of its trial, as lines of NAME=VALUE in Base64. */
final class Arguments {
  private final String[] lines;

  Arguments(String encoded) {
    lines = new String(Base64.getUrlDecoder().decode(encoded), UTF_8).split("\n");
  }

  String scratch() {
    return all("scratch").get(0);
  }

  /** The local folders in which changes are really made. */
  List<String> passingFolders() {
    return all("pass");
  }

  /** The words that the supervisor takes: the allowed servers, and perhaps +unguarded. */
  List<String> forSupervisor() {
    return all("supervise");
  }

  boolean isUnguarded() {
    return forSupervisor().contains("+unguarded");
  }

  private List<String> all(String name) {
    List<String> values = new ArrayList<>();
    for (String line : lines) {
      if (line.startsWith(name + "=")) values.add(line.substring(name.length() + 1));
    }
    return values;
  }
}
