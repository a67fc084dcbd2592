import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { Problem } from '../parts/action.js';
import { Form, textIn } from '../parts/form.js';
import { Icon } from '../parts/icon.js';
import { reasonOf } from '../station/http.js';
import { logIn } from '../station/link.js';
import { linkTo } from './route.js';

export function Login({ ended }: { ended: boolean }): VNode {
  const [problem, setProblem] = useState<string | null>(null);
  const submit = (values: FormData): void => {
    setProblem(null);
    // A password may begin or end with a space.
    logIn({ name: textIn(values, 'name'), password: values.get('password') as string }).then(
      () => location.hash === linkTo('login') && location.replace(linkTo('overview')),
      (error) => setProblem(reasonOf(error)),
    );
  };
  return (
    <main class="login">
      <Form class="panel" onValues={submit}>
        <h1>
          <Icon name="boresight" /> Boresight
        </h1>
        {ended && <p class="hint">You are logged out. The station carries on as it was.</p>}
        <label class="field">
          Name
          <input name="name" autocomplete="username" autocapitalize="none" required autofocus />
        </label>
        <label class="field">
          Password
          <input name="password" type="password" autocomplete="current-password" required />
        </label>
        <button class="primary">Log in</button>
        <Problem text={problem} />
      </Form>
    </main>
  );
}
