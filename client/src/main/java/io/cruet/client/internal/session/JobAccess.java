package io.cruet.client.internal.session;

import io.cruet.client.Job;
import io.cruet.master.internal.plan.JobSpec;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Function;

/** Reads the parts of a {@link Job} that are not public. The API hands one to each session. */
public record JobAccess(Function<Job, JobSpec> spec, Function<Job, List<Path>> jars) {
  JobSpec specOf(Job job) {
    return spec.apply(job);
  }

  List<Path> jarsOf(Job job) {
    return jars.apply(job);
  }
}
