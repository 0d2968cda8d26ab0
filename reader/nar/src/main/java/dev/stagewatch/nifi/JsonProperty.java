package dev.stagewatch.nifi;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.ObjectMapper;
import org.apache.nifi.components.PropertyDescriptor;
import org.apache.nifi.components.ValidationResult;
import org.apache.nifi.processor.ProcessContext;
import org.apache.nifi.processor.exception.ProcessException;

/**
 * A property that holds JSON. Users' text travels this way, because JSON can spell any character as
 * an escape that NiFi's parameter syntax and expression language leave alone.
 */
record JsonProperty<T>(PropertyDescriptor descriptor, Class<T> type) {
  private static final ObjectMapper JSON = new ObjectMapper();

  static <T> JsonProperty<T> of(String name, String description, Class<T> type) {
    PropertyDescriptor descriptor =
        new PropertyDescriptor.Builder()
            .name(name)
            .description(description)
            .required(true)
            .addValidator((subject, input, context) -> validate(subject, input, type))
            .build();
    return new JsonProperty<>(descriptor, type);
  }

  T valueIn(ProcessContext context) {
    try {
      return JSON.readValue(context.getProperty(descriptor).getValue(), type);
    } catch (JsonProcessingException e) {
      throw new ProcessException(e);
    }
  }

  private static ValidationResult validate(String subject, String input, Class<?> type) {
    ValidationResult.Builder result = new ValidationResult.Builder().subject(subject);
    try {
      JSON.readValue(input, type);
      return result.valid(true).build();
    } catch (JsonProcessingException e) {
      return result.valid(false).explanation(e.getOriginalMessage()).build();
    }
  }
}
