package io.cruet.client;

import io.cruet.client.internal.session.JobAccess;
import io.cruet.master.internal.plan.JobSpec;

/** Lets tests in other packages read the specification inside a {@link Job}. */
public final class JobSpecs {
  public static final JobAccess ACCESS = Job.ACCESS;

  private JobSpecs() {}

  public static JobSpec of(Job job) {
    return job.spec();
  }
}
