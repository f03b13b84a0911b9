// Every route says what it answers with one of these decorators. Each sets the status, describes
// the answer in the OpenAPI document, and makes the compiler check the handler against it.
import { applyDecorators, HttpCode, type StreamableFile } from '@nestjs/common';
import { ApiProduces, ApiResponse } from '@nestjs/swagger';
import type { Observable } from 'rxjs';
import type { z } from 'zod';

type Primitive = string | number | boolean | null | undefined;
type ItemOf<List> = List extends readonly (infer Item)[] ? Item : never;
type KeyOf<Union> = Union extends object ? keyof Union : never;
type ValueOf<Union, Key> = Union extends object ? Union[Key & keyof Union] : never;

/** A service may hand out a list that is read-only. */
type DeepReadonly<Value> = Value extends object
  ? { readonly [Key in keyof Value]: DeepReadonly<Value[Key]> }
  : Value;

/** The names of the fields, at any depth, that `Given` has and `Declared` lacks. */
type Undeclared<Given, Declared> = Given extends Primitive
  ? never
  : Given extends readonly unknown[]
    ? Undeclared<ItemOf<Given>, ItemOf<Declared>>
    : {
        [Key in keyof Given]-?: Key extends KeyOf<Declared>
          ? Undeclared<Given[Key], ValueOf<Declared, Key>>
          : Key;
      }[keyof Given];

/** TypeScript accepts extra fields, and the document would then leave them out. */
type Complete<Given, Declared> = [Undeclared<Given, Declared>] extends [never]
  ? unknown
  : { addToTheResponseSchema: Undeclared<Given, Declared> };

type Handler<Answer> = (...parameters: never[]) => Answer | Promise<Answer>;

type RouteDecorator<Answer> = (
  target: object,
  key: string,
  descriptor: { value?: Handler<Answer> },
) => void;

type JsonRouteDecorator<Declared> = <Given extends Handler<Declared>>(
  target: object,
  key: string,
  descriptor: { value?: Given } & Complete<Awaited<ReturnType<Given>>, Declared>,
) => void;

type Body<Schema extends z.ZodType> = DeepReadonly<z.output<Schema>>;

export function Returns<Schema extends z.ZodType>(
  schema: Schema,
  status = 200,
): JsonRouteDecorator<Body<Schema>> {
  return applyDecorators(HttpCode(status), ApiResponse({ status, standardSchema: schema }));
}

export function ReturnsNothing(status = 204): RouteDecorator<void> {
  return applyDecorators(HttpCode(status), ApiResponse({ status }));
}

/** For text and downloads. A handler that returns nothing writes the response itself. */
export function ReturnsFile(
  mediaType: 'text/csv' | 'text/plain' | 'application/octet-stream',
): RouteDecorator<string | StreamableFile> & RouteDecorator<void> {
  const format = mediaType === 'application/octet-stream' ? 'binary' : undefined;
  const content = { [mediaType]: { schema: { type: 'string', format } } };
  return applyDecorators(HttpCode(200), ApiResponse({ status: 200, content }));
}

/** `schema` describes the `data` of each server-sent event. */
export function ReturnsEvents<Schema extends z.ZodType>(
  schema: Schema,
): <Event extends Body<Schema>>(
  target: object,
  key: string,
  descriptor: { value?: Handler<Observable<{ data: Event }>> } & Complete<Event, Body<Schema>>,
) => void {
  return applyDecorators(
    ApiProduces('text/event-stream'),
    ApiResponse({ status: 200, standardSchema: schema }),
  );
}
