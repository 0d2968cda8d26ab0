package dev.stagewatch.nifi;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.nifi.annotation.behavior.InputRequirement;
import org.apache.nifi.annotation.behavior.Stateful;
import org.apache.nifi.annotation.behavior.TriggerSerially;
import org.apache.nifi.annotation.documentation.CapabilityDescription;
import org.apache.nifi.components.PropertyDescriptor;
import org.apache.nifi.components.state.Scope;
import org.apache.nifi.processor.AbstractProcessor;
import org.apache.nifi.processor.ProcessContext;
import org.apache.nifi.processor.ProcessSession;
import org.apache.nifi.processor.Relationship;
import org.apache.nifi.processor.exception.ProcessException;

@CapabilityDescription(
    "Emits one empty FlowFile for each given file, once. Unlike a listing of its own, this makes"
        + " the flow read exactly the files that were fingerprinted.")
@InputRequirement(InputRequirement.Requirement.INPUT_FORBIDDEN)
@TriggerSerially
@Stateful(scopes = Scope.LOCAL, description = "Whether the files have been emitted.")
public final class ListSourceFiles extends AbstractProcessor {
  record SourceFile(String name, String path, String target) {}

  static final JsonProperty<SourceFile[]> FILES =
      JsonProperty.of("Files", "A JSON array of {name, path, target}.", SourceFile[].class);

  private static final String EMITTED = "emitted";

  @Override
  protected List<PropertyDescriptor> getSupportedPropertyDescriptors() {
    return List.of(FILES.descriptor());
  }

  @Override
  public Set<Relationship> getRelationships() {
    return Set.of(FileProcessor.SUCCESS);
  }

  @Override
  public void onTrigger(ProcessContext context, ProcessSession session) {
    context.yield();
    try {
      if (session.getState(Scope.LOCAL).get(EMITTED) != null) {
        return;
      }
      session.setState(Map.of(EMITTED, "true"), Scope.LOCAL);
    } catch (IOException e) {
      throw new ProcessException(e);
    }
    for (SourceFile file : FILES.valueIn(context)) {
      Map<String, String> attributes =
          Map.of(
              Attributes.FILE_NAME, file.name(),
              Attributes.SOURCE_PATH, file.path(),
              Attributes.TARGET_PATH, file.target());
      session.transfer(
          session.putAllAttributes(session.create(), attributes), FileProcessor.SUCCESS);
    }
  }
}
