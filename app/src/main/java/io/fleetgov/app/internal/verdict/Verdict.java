package io.fleetgov.app.internal.verdict;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The answers with which a command ends, and a page begins. */
public record Verdict(List<Answer> answers) {
  public Verdict(Answer... answers) {
    this(List.of(answers));
  }

  /** A line for each answer, for text that a program may read and for JSON. */
  public List<String> lines() {
    return answers.stream()
        .map(
            answer ->
                Stream.concat(
                        Stream.of(answer.question(), answer.reply()),
                        answer.findings().stream().map(Finding::text))
                    .collect(Collectors.joining(" ")))
        .toList();
  }

  /** For the pages. */
  public ArrayNode toJson() {
    ArrayNode json = JsonNodeFactory.instance.arrayNode();
    for (Answer answer : answers) {
      ArrayNode findings =
          json.addObject()
              .put("question", answer.question())
              .put("reply", answer.reply())
              .put("tone", answer.tone().word())
              .putArray("findings");
      answer
          .findings()
          .forEach(
              each ->
                  findings.addObject().put("tone", each.tone().word()).put("text", each.text()));
    }
    return json;
  }
}
